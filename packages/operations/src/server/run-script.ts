import { randomBytes } from 'node:crypto';
import { arg, type Host, type OutputOf, type Plan, restsOn, type ShellCommand, sh } from '@fig-deploy/core';
import type { Content } from '../files/write/content.ts';
import { GUARDS, reasonToSkip } from './guards.ts';

export const SCRIPT_OPTIONS = {
  /** Arguments for the script. Each reaches it as one word. */
  args: arg.list(arg.union(arg.string(), arg.number())).default([]),
  ...GUARDS,
};

/** Uploads a script to a private directory, runs it, and removes it however it ends. */
export async function* runScript(
  host: Host,
  { src, name }: { src: string; name: string },
  content: Content,
  { args, ...guards }: OutputOf<typeof SCRIPT_OPTIONS>,
): Plan {
  restsOn(src, () => content.sha256());
  const reason = await reasonToSkip(host, guards);
  if (reason) return host.noop(reason);
  const { changedWhen, failedWhen } = guards;
  const folder = sh`"\${TMPDIR:-/tmp}"/fig-deploy-script.${randomBytes(12).toString('hex')}`;
  const path = sh`${folder}/${name}`;
  const removal = sh`rm -rf ${folder}`;

  // A command of its own, so that the script's input is free for `stdin` and `getPty`.
  yield sh`mkdir -m 700 ${folder} && { cat >${path} && [ $(wc -c <${path}) = ${content.size} ] && chmod 700 ${path} || { ${removal}; false; }; }`.with(
    {
      label: `upload ${name}`,
      input: content.input(),
      changedWhen: false,
      successExitCodes: [0],
      shellExecutable: 'sh',
      touches: [],
      // The run's terms cover it.
      terms: () => [],
    },
  );
  yield sh`trap ${removal.script} EXIT; trap 'exit 143' HUP INT TERM
${interpreterOf(content.read())} ${path} ${args}`.with({
    label: `run ${name}`,
    changedWhen,
    failedWhen,
    // The folder's name is new each time.
    terms: async () => [{ text: `run ${name}`, detail: JSON.stringify([await content.sha256(), args]) }],
  });
}

// Naming the interpreter lets a script run from a /tmp that is mounted noexec.
function interpreterOf(bytes: Uint8Array): ShellCommand {
  const head = Buffer.from(bytes.subarray(0, 256)).toString();
  const [, program, option] = /^#![ \t]*(\S+)[ \t]*(.*)/.exec(head) ?? [];
  if (program) return sh`${program} ${option?.trim() || []}`;
  return head.includes('\0') ? sh`` : sh`sh`;
}
