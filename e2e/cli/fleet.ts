/** The source of an inventory whose hosts, `@here/<name>`, are all this machine. Those named dead... are unreachable. */
export function fleet(groups: Record<string, string[]>): string {
  const exports = Object.entries(groups).map(
    ([group, names]) => `export const ${group} = ${JSON.stringify(names.map((name) => `@here/${name}`))};`,
  );
  return `import { ConnectionError, connector, spawnPipe } from 'fig-deploy';
connector({
  name: 'here',
  connect({ target }) {
    if (target.startsWith('dead')) throw new ConnectionError(\`\${target} refused the connection.\`);
    return { open: (command) => spawnPipe(command) };
  },
});
${exports.join('\n')}
`;
}

/** The source of a deploy whose function has this body, from its third line on. */
export function deployFile(body: string, before = ''): string {
  return `import { atRuntime, deploy, files, handler, rolling, secret, server, task } from 'fig-deploy'; ${before}
export default deploy(async ({ host }) => {
${body}
});
`;
}
