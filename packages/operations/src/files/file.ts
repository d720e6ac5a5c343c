import { arg, operation } from '@fig-deploy/core';
import { pathArg } from '@fig-deploy/facts';
import { ATTRIBUTES, CREATE_REMOTE_DIR, FORCE, whyNotRemovable } from './arguments.ts';
import { mend, setAttributes } from './change/attributes.ts';
import { insistOnModes } from './change/insist.ts';
import { inspectPath } from './change/look.ts';
import { occupy } from './change/occupy.ts';
import { ensureAbsent } from './change/removal.ts';
import { touch as touchFile } from './change/times.ts';
import { pathAndBackup } from './change/touches.ts';
import { contentOf } from './write/content.ts';
import { clearLeftovers } from './write/workspace.ts';
import { writeFile } from './write/write-file.ts';

/**
 * Makes an empty file unless there is one, sets its owner and mode, or removes it. The content of a file that exists
 * is left alone.
 * @example
 * files.file({ path: '/var/log/app.log', user: 'app', mode: '640' });
 * files.file({ path: '/etc/nologin', present: false });
 */
export const file = operation({
  name: 'files.file',
  args: {
    /** The file. */
    path: pathArg(),
    /** Whether it should exist. */
    present: arg.boolean().default(true),
    ...ATTRIBUTES,
    /** Set its times to now, which is a change on every run. */
    touch: arg.boolean().default(false),
    ...CREATE_REMOTE_DIR,
    ...FORCE,
  },
  subject: ({ path }) => path,
  verify: true,
  stages: true,
  touches: (args) => pathAndBackup(args.path, args),
  check: ({ path, present, force }) => (present && !force ? undefined : whyNotRemovable(path)),
  async *plan({ path, present, touch, ...wanted }, context) {
    const { host } = context;
    if (!present) return yield* ensureAbsent(host, await inspectPath(host, { path }), 'file', wanted);
    const found = yield* occupy(host, path, 'file', wanted);
    if (!found.entry) return yield* writeFile(host, found, contentOf(''), { ...wanted, edited: true, diff: true });
    yield* clearLeftovers(found);
    const changed = yield* insistOnModes(context, setAttributes(found, wanted));
    if (touch) yield touchFile(found.path, mend(found.entry, wanted, found.umask)?.after ?? found.entry);
    else if (!changed) host.noop(`${path} is up to date`);
  },
});
