import { type Area, type OperationContext, OperationError, type OutputOf, type Plan } from '@fig-deploy/core';
import { type ENV_DIALECT, type FormatName, type INI_DIALECT, loadFormat, type Settings } from '@fig-deploy/facts';
import { pathAndBackup } from '../change/touches.ts';
import { editFile, readAhead } from '../write/edit-file.ts';
import { type KeyArguments, whyNotSettable } from './arguments.ts';

type Arguments = KeyArguments & Partial<OutputOf<typeof INI_DIALECT> | OutputOf<typeof ENV_DIALECT>>;

interface Behaviour {
  readonly verify: true;
  readonly stages: true;
  subject(args: Arguments): string;
  touches(args: Arguments): Area[];
  check(args: Arguments): string | undefined;
  plan(args: Arguments, context: OperationContext): Plan;
}

/** All of an operation that edits a file by key, but for its name and arguments. */
export function byKey(name: FormatName): Behaviour {
  return {
    verify: true,
    stages: true,
    subject: ({ path }) => path,
    touches: (args) => pathAndBackup(args.path, args),
    check: (args) => whyNotSettable(name, args),
    async *plan({ set, unset = [], dialect, ...options }, { host, state }) {
      const { path } = options;
      const [format] = await Promise.all([
        loadFormat(name, {
          path,
          dialect,
          error: (message) => new OperationError(message),
          warn: (message) => state.warn(`files.${name} ${path}: ${message}`, host),
        }),
        readAhead(host, path),
      ]);
      const changed = yield* editFile(host, options, (text) => {
        if (text === null && !set) return null;
        return format.edit(text ?? (name === 'json' ? '{}\n' : ''), { set: (set ?? {}) as Settings, unset });
      });
      if (!changed) host.noop(`${path} has these settings`);
    },
  };
}
