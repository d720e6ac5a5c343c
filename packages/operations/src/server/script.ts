import { basename } from 'node:path';
import { arg, operation } from '@fig-deploy/core';
import { requireLocal, searchPath } from '../files/local/find-local.ts';
import { plainContent } from '../files/local/local-content.ts';
import { runScript, SCRIPT_OPTIONS } from './run-script.ts';

/**
 * Runs a local script on the host, with the interpreter on its `#!` line or else with `sh`, and leaves no copy there.
 *
 * @example
 * server.script({ src: 'files/bootstrap.sh', args: ['--fast'], creates: '/opt/app' });
 */
export const script = operation({
  name: 'server.script',
  idempotent: 'It runs every time, unless `creates`, `removes` or `unless` says otherwise.',
  args: {
    /** The local script, looked for beside the deploy file and in its templates/ and files/. It may be age-encrypted. */
    src: arg.name(),
    ...SCRIPT_OPTIONS,
  },
  subject: ({ src }) => src,
  async *plan({ src, ...options }, { host, state, directories }) {
    const file = requireLocal(src, searchPath(directories), 'file', 'Name the script in it.');
    const name = basename(src).replace(/(?<=.)\.age$/, '');
    yield* runScript(host, { src, name }, await plainContent(state, file), options);
  },
});
