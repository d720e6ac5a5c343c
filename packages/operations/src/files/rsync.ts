import { arg, operation, sh, UsageError } from '@fig-deploy/core';
import { fileEffects, pathArg, pathWord } from '@fig-deploy/facts';
import { ADD_DEPLOY_DIR, whyNotEmptied } from './arguments.ts';
import { step } from './change/command.ts';
import { areaOf } from './change/touches.ts';
import { findLocal, searchPath } from './local/find-local.ts';
import { DESTINATION, RsyncClient } from './local/rsync-client.ts';

const MEANS_CONTENTS = /(^|\/)\.?$/;
const OWN_FLAGS = /^(-[a-zA-Z]*[es][a-zA-Z]*|--(rsh|protect-args|secluded-args))(=|$)/;

/**
 * Runs the local `rsync` against the host's, through the run's own connection: it works with every connector and with
 * sudo. It reports a change only if rsync made one, which a preview cannot know. `files.sync` needs no rsync, and
 * previews exactly; this is for large files that change little, and for rsync's own options.
 * @example
 * files.rsync({ src: 'dist/', dest: '/srv/app', delete: true });
 */
export const rsync = operation({
  name: 'files.rsync',
  args: {
    /** The local file or folder. As in rsync, a final `/` means what the folder holds, rather than the folder. */
    src: arg.name(),
    /** The path on the host. */
    dest: pathArg(),
    /** rsync's options. The default copies trees with their links, modes and times, but not their local owners. */
    flags: arg
      .list(arg.name().check((flag) => !OWN_FLAGS.test(flag), 'cannot set the remote shell or protect arguments'))
      .default(['-rlpt']),
    /** Delete what `dest` holds and `src` does not. */
    delete: arg.boolean().default(false),
    ...ADD_DEPLOY_DIR,
  },
  subject: ({ dest }) => dest,
  // rsync checks each file that it has sent, asking it again would take another round, and some flags mean "always".
  verify: false,
  touches: ({ dest }) => [areaOf(dest)],
  check: (args) => (args.delete && MEANS_CONTENTS.test(args.src) ? whyNotEmptied(args.dest) : undefined),
  *plan({ src, dest, flags, addDeployDir, ...options }, { directories }) {
    const local = findLocal(src, searchPath(directories, addDeployDir));
    if (!local) throw new UsageError(`There is no local file or folder ${src}.`);
    const contents = MEANS_CONTENTS.test(src) ? '/' : '';
    const client = new RsyncClient([...flags, ...(options.delete ? ['--delete'] : [])], local.path + contents);
    // If the local rsync stops before it sends a line, its own message is the one to show.
    const server = sh`command -v rsync >/dev/null || { echo 'The host has no rsync. Install it, or use files.sync.' >&2; exit 1; }
dest=${pathWord(dest)}
IFS= read -r line || exit 0
eval "exec \${line% ${DESTINATION}} \"\$dest\""`;
    yield step(server, {
      label: `rsync ${src} to ${dest}`,
      input: client.input,
      output: client.output,
      changedWhen: () => client.changed,
      explain: ({ stderr, exitCode }) => {
        client.serverError = stderr.trim() || `the host's rsync exited with code ${exitCode}.`;
        return client.serverError;
      },
      terms: () => [{ text: `rsync ${src} to ${dest}`, detail: JSON.stringify([flags, options.delete]) }],
      effects: [fileEffects.unknown(dest, 'rsync has not run')],
    });
  },
});
