import { arg, type Change, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { Acls, byteWord, childPath, encodeText, type FileAcl, pathArg, Tree } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { whyNotRecursive } from './arguments.ts';
import { compareAcl, entryArg, isDefault, permissionsOf } from './change/acl-entries.ts';
import { inspectTarget } from './change/look.ts';
import { areaOf } from './change/touches.ts';

/**
 * Sets or removes entries of a POSIX ACL, on Linux with `setfacl`. Other entries stay. With an ACL, a mode's group bits are
 * the mask, so a `mode` elsewhere can cut these rights; that gives a warning.
 *
 * @example
 * files.acl({ path: '/srv/uploads', entries: ['user:app:rwX', 'default:user:app:rwX'], recursive: true });
 * files.acl({ path: '/var/log/app.log', entries: 'group:interns', present: false });
 */
export const acl = operation({
  name: 'files.acl',
  args: {
    /** The file or directory, which must exist. */
    path: pathArg(),
    /** As `setfacl` takes them, such as `'user:app:rw'` or `'default:group:web:rX'`. `X` is `x` on a directory or a program. */
    entries: arg.list(entryArg()),
    /** `false` removes the entries of these users and groups, whatever their permissions. */
    present: arg.boolean().default(true),
    /** Also for everything under it. Links there are never followed, and `default:` entries go only on directories. */
    recursive: arg.boolean().default(false),
  },
  subject: ({ path }) => path,
  check({ path, entries, present, recursive }) {
    const wrong = entries.find(({ holder, permissions }) => (present ? !permissions : holder.endsWith(':')));
    if (wrong)
      return present
        ? `${wrong.holder} needs permissions, as in ${wrong.holder}:rw.`
        : `${wrong.holder} cannot be removed.`;
    return recursive ? whyNotRecursive(path) : undefined;
  },
  verify: true,
  touches: ({ path }) => [areaOf(path)],
  async *plan({ path, entries, present, recursive }, { host, state }) {
    const [found, items] = await Promise.all([
      inspectTarget(host, { path }),
      recursive ? host.getFact(Tree, { path }) : [],
      // Usually the path is physical already, and then this is the one request.
      path.startsWith('/') && host.getFact(Acls, { path, recursive }),
    ]);
    if (!found.entry && !present) return host.noop(`${path} does not exist`);
    if (!found.entry) throw new OperationError(`${path} does not exist, so it has no ACL.`);
    if (present && found.entry.type !== 'directory' && entries.some(isDefault))
      throw new OperationError(`${path} is not a directory, so it cannot have default entries.`);
    const acls = new Map((await host.getFact(Acls, { path: found.path, recursive })).map((each) => [each.path, each]));
    const inside = [...items].map(([name, { entry }]) => [childPath(found.path, name), entry] as const);

    // Paths that need the same entries share one command.
    const groups = new Map<string, { paths: string[]; changes: Change[] }>();
    for (const [subject, entry] of [[found.path, found.entry] as const, ...inside]) {
      if (entry.type === 'link') continue;
      const current = acls.get(subject);
      const { unmet, spec, masked } = compareAcl(current, entry, entries, present);
      if (masked)
        state.warn(
          `files.acl: the mode's group bits cut the entries' rights ${recursive ? 'in' : 'on'} ${path}.`,
          host,
        );
      if (unmet.length === 0) continue;
      const group = groups.get(spec) ?? { paths: [], changes: [] };
      groups.set(spec, group).get(spec)?.paths.push(subject);
      for (const { holder, permissions: after = 'none' } of unmet)
        group.changes.push({
          kind: 'attribute',
          subject,
          attribute: holder,
          before: permissionsOf(current, holder),
          after,
        });
    }

    host.noop(`${path} has that ACL`);
    for (const [spec, { paths, changes }] of groups) {
      const verb = present ? `set ${spec} on` : `remove ${spec} from`;
      yield asAdmin(sh`xargs -0 setfacl -P ${present ? '-m' : '-x'} ${spec} --`, {
        label: `${verb} ${paths.length > 1 ? `${paths.length} paths in ${found.path}` : paths[0]}`,
        input: encodeText(paths.join('\0')),
        changes,
        terms: () => paths.map((each) => ({ text: `${verb} ${each}` })),
        undo: restoring(paths.flatMap((each) => acls.get(each) ?? [])),
      });
    }
  },
});

function restoring(acls: readonly FileAcl[]): ShellCommand {
  return sh`printf %s ${byteWord(acls.map(({ dump }) => dump).join(''))} | setfacl --restore=-`;
}
