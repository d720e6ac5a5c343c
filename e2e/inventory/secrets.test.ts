import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { project } from '../support/index.ts';

const LIVE = { 'app.env': 'DB_PASSWORD=live-Pa55-word\n', token: 'live-token\n' };

test('an empty secret gives a warning with its line, and what it replaces is never printed', async () => {
  const site = project({
    ...LIVE,
    'deploy.ts': `import { files, secret } from 'fig-deploy';
const password = secret(process.env.DB_PASSWORD);
export default () => {
  files.put({ dest: 'app.env', content: \`DB_PASSWORD=\${password}\\n\` });
  files.put({ dest: 'token', content: password });
};`,
  });
  const env = { DB_PASSWORD: '' };
  for (const flags of [
    ['--dry', '--markdown'],
    ['--dry', '--diff', '--json'],
    ['-y', '--diff', '-vvv'],
  ]) {
    const { code, stdout, stderr } = await site.run(['@local', 'deploy.ts', ...flags], { env });
    expect(code).toBe(0);
    expect(stdout + stderr).toContain('deploy.ts:2  secret() was given empty text');
    if (flags.includes('--diff')) expect(stdout).toContain('-DB_PASSWORD=***');
    expect(stdout + stderr).not.toContain('live-');
  }
  expect(readFileSync(site.path('app.env'), 'utf8')).toBe('DB_PASSWORD=\n');
});

test('so does an empty secret argument, which also hides the former value of an attribute', async () => {
  const site = project({
    ...LIVE,
    'deploy.ts': `import { deploy, files, operation, sh } from 'fig-deploy';
const set = operation({ name: 'set', async *plan({ token }) {
  const change = { kind: 'attribute', subject: 'app', attribute: 'url', before: 'db://app:live-word@db', after: \`db://app:\${token}@db\` };
  yield sh\`true\`.with({ changes: [change] });
} });
export default deploy({ args: { token: { type: 'secret' } } }, ({ args }) => {
  files.put({ dest: 'token', content: args.token, mode: '600' });
  set(args);
});`,
  });
  const { stdout, stderr } = await site.run(['@local', 'deploy.ts', '--token=', '--dry', '--diff']);
  expect(stdout + stderr).toContain('The secret --token is empty');
  expect(stdout).toContain('mode 644 -> 600');
  expect(stdout + stderr).not.toContain('live-');
});

test('a secret that a template or an expression has quoted is written, and not printed', async () => {
  const site = project({
    hosts: `here ansible_connection=local shouted="{{ word | upper }}" word="it's Zq9" ansible_become_password="{{ word }}"`,
    'deploy.ts': `import { files } from 'fig-deploy';
export default () => {
  files.template({ dest: 'out', content: 'A={{ host.data.ansible_become_password | quote }}\\nB={{ host.data.shouted }}\\n' });
};`,
  });
  const { stdout, stderr } = await site.run(['hosts', 'deploy.ts', '-y', '--diff', '-vvv']);
  expect(readFileSync(site.path('out'), 'utf8')).toBe(`A='it'"'"'s Zq9'\nB=IT'S ZQ9\n`);
  expect(stdout).toContain('+A=***');
  expect(stdout + stderr).not.toMatch(/zq9/i);
});
