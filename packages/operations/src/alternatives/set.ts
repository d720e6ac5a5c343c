import { arg, type Change, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { ALTERNATIVE_GROUP, facts } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { entryOf } from '../settings.ts';

const absolute = arg.name().check((path) => /^\/[^\n]*$/.test(path), 'must be an absolute path');
const DEFAULT_PRIORITY = 50;

/**
 * Registers a program as one of Debian's alternatives, chooses it, or removes it. Followers, such as its manual page, are kept.
 *
 * @example
 * alternatives.set({ group: 'editor', path: '/usr/bin/vim.basic' });
 * alternatives.set({ group: 'node', link: '/usr/local/bin/node', path: '/opt/node-22/bin/node', priority: 22, selected: 'auto' });
 */
export const set = operation({
  name: 'alternatives.set',
  args: {
    ...ALTERNATIVE_GROUP,
    /** The program, which must exist. */
    path: absolute,
    /** The link that users run. A new group needs it. */
    link: absolute.optional(),
    /** Its priority; 50 for a new one. */
    priority: arg.integer().optional(),
    /** `true` chooses it. `'auto'` lets the highest priority win, and `false` leaves the group's choice alone. */
    selected: arg.oneOf(true, false, 'auto').default(true),
    /** `false` takes it out of the group. */
    present: arg.boolean().default(true),
  },
  subject: ({ group }) => group,
  verify: true,
  touches: ({ link }) => ['packages/alternatives', '/etc/alternatives', '/var/lib/dpkg/alternatives', link ?? '/usr'],
  async *plan({ group: name, path, selected, present, ...given }, { host }) {
    const group = await host.getFact(facts.alternatives.AlternativeGroup, { group: name });
    const old = group ? entryOf(group.alternatives, path) : undefined;
    const followers = Object.entries(old?.followers ?? {}).flatMap(([follower, target]) => [
      ...['--slave', group?.followers[follower] as string],
      ...[follower, target],
    ]);
    const install = (link: string, priority: number): ShellCommand =>
      sh`update-alternatives --install ${link} ${name} ${path} ${priority} ${followers}`;
    const choose = (choice: string | null): ShellCommand =>
      choice ? sh`update-alternatives --set ${name} ${choice}` : sh`update-alternatives --auto ${name}`;
    const remove = sh`update-alternatives --remove ${name} ${path}`;
    const oldChoice = group && !group.automatic ? group.value : null;
    const undo = sh`${group && old ? install(group.link, old.priority) : remove} ${group ? sh`&& ${choose(oldChoice)}` : []}`;
    const change = (attribute: string, before: string | undefined, after: string): Change[] =>
      before === after ? [] : [{ kind: 'attribute', subject: name, attribute, before, after }];
    host.noop(`${name} is up to date`);

    if (!present) {
      const label = `remove ${path} from ${name}`;
      if (old) yield asAdmin(remove, { label, changes: [{ kind: 'note', text: label }], undo });
      return;
    }
    const { link = group?.link, priority = old?.priority ?? DEFAULT_PRIORITY } = given;
    if (!link) throw new OperationError(`There is no group of alternatives named ${name}. To make one, give \`link\`.`);
    const changes = [
      ...change('link', group?.link, link),
      ...change(`priority of ${path}`, old?.priority.toString(), String(priority)),
    ];
    if (changes.length > 0)
      yield asAdmin(install(link, priority), { label: `register ${path} for ${name}`, changes, undo });
    const choice = selected === true ? path : null;
    if (selected === false || choice === oldChoice) return;
    yield asAdmin(choose(choice), {
      label: `choose ${choice ?? 'the highest priority'} for ${name}`,
      changes: change('choice', group ? (oldChoice ?? 'auto') : undefined, choice ?? 'auto'),
      undo,
    });
  },
});
