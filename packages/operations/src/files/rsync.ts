import { arg, type Change, consult, operation, restsOn, type ShellCommand, sh, UsageError } from '@fig-deploy/core';
import { fileEffects, HasPendingChanges, pathArg, pathWord } from '@fig-deploy/facts';
import { ADD_DEPLOY_DIR, whyNotEmptied } from './arguments.ts';
import { type StepOptions, step } from './change/command.ts';
import { areaOf } from './change/touches.ts';
import { findLocal, searchPath } from './local/find-local.ts';
import { describeItem, itemTerms, sourceDigest, type Transfer } from './rsync/approval.ts';
import { DESTINATION, RsyncClient } from './rsync/client.ts';
import { audibleFlags, type RsyncItem } from './rsync/items.ts';

const MAX_LISTED = 10_000;
const MEANS_CONTENTS = /(^|\/)\.?$/;
const OWN_FLAGS = /^(-[a-zA-Z]*[es][a-zA-Z]*|--(rsh|protect-args|secluded-args))(=|$)/;

/**
 * Runs the local `rsync` against the host's, through the run's own connection: it works with every connector and with
 * sudo. The plan lists what `rsync --dry-run` does. `files.sync` needs no rsync, and later operations can foresee
 * its result; this is for large files that change little, and for rsync's own options.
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
  async *plan({ src, dest, addDeployDir, ...options }, { host, state, directories, preview }) {
    const local = findLocal(src, searchPath(directories, addDeployDir));
    if (!local) throw new UsageError(`There is no local file or folder ${src}.`);
    const flags = [...audibleFlags(options.flags), ...(options.delete ? ['--delete'] : [])];
    const transfer = { source: local.path + (MEANS_CONTENTS.test(src) ? '/' : ''), dest, flags };
    const label = `rsync ${src} to ${dest}`;
    restsOn(src, () => sourceDigest(state, transfer));
    const items =
      preview && (await host.getFact(HasPendingChanges, { path: dest })) ? undefined : await dryRun(transfer, label);
    // That flag removes local files even where the host has them already.
    const always = flags.some((flag) => flag.startsWith('--remove-s'));
    if (items?.length === 0 && !always) return host.noop(`${dest} is up to date`);
    const client = new RsyncClient(flags, transfer.source);
    yield server(client, dest, {
      label,
      changedWhen: preview && items?.length ? undefined : () => client.items.length > 0,
      effects: [fileEffects.unknown(dest, 'rsync has not run')],
      changes: notesFor(items ?? [], dest),
      terms: () => itemTerms(state, transfer, items ?? []),
    });
  },
});

// The flag goes first, where no flag of the user's can take it for its value.
async function dryRun({ source, dest, flags }: Transfer, label: string): Promise<RsyncItem[]> {
  const client = new RsyncClient(['--dry-run', ...flags], source);
  await consult(server(client, dest, { label, effects: [], terms: () => [] }));
  return client.items;
}

function server(client: RsyncClient, dest: string, options: StepOptions): ShellCommand {
  // If the local rsync stops before it sends a line, its own message is the one to show.
  const script = sh`command -v rsync >/dev/null || { echo 'The host has no rsync. Install it, or use files.sync.' >&2; exit 1; }
dest=${pathWord(dest)}
IFS= read -r line || exit 0
eval "exec \${line% ${DESTINATION}} \"\$dest\""`;
  return step(script, {
    ...options,
    input: client.input,
    output: client.output,
    explain: ({ stderr, exitCode }) => {
      client.serverError = stderr.trim() || `the host's rsync exited with code ${exitCode}.`;
      return client.serverError;
    },
  });
}

// Removals come first, so that they are the last to be left out.
function notesFor(items: readonly RsyncItem[], dest: string): Change[] {
  const sorted = items.toSorted((a, b) => Number(b.action === 'remove') - Number(a.action === 'remove'));
  const texts = sorted.slice(0, MAX_LISTED).map((item) => describeItem(item, dest));
  if (items.length > MAX_LISTED) texts.push(`and ${items.length - MAX_LISTED} more changes in ${dest}`);
  return texts.map((text) => ({ kind: 'note', text }));
}
