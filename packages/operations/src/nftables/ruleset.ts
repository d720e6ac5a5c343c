import { arg, OperationError, operation, sh, type WayBack } from '@fig-deploy/core';
import { ADMIN_PATH, facts, NftablesErrors, NftablesLive, NftablesTrial } from '@fig-deploy/facts';
import { asAdmin } from '../server/admin-command.ts';
import { tableChanges } from './compare.ts';

const DECLARED = /^\s*(?:add\s+)?table\s+(?:(ip6?|inet|arp|bridge|netdev)\s+)?([A-Za-z_.][\w./-]*)/gm;
const FLUSHES = /^\s*flush\s+ruleset\s*([;#]|$)/m;
const CHANGED = 'The ruleset has changed.';

/**
 * Checks an nftables ruleset and loads it in one transaction, unless the live rules already match. It replaces the
 * tables that it defines and leaves others, such as Docker's, alone, unless it says `flush ruleset`. To keep it over a
 * reboot, write it to the file that the host's nftables service reads, and give that as `path`.
 *
 * A set that is dynamic or has timeouts must hold the declared elements, and may hold others that expire or that its
 * rules add. Loading a table drops those, and a declared element that has expired makes it load again.
 *
 * The comparison loads the ruleset in a throwaway network namespace. Where the host cannot make one, the ruleset is loaded
 * on every run, which resets its counters, and it is a change only if the rules then differ.
 *
 * @example
 * files.put({ src: 'nftables.conf', dest: '/etc/nftables.conf' });
 * nftables.ruleset({ path: '/etc/nftables.conf' });
 */
export const ruleset = operation({
  name: 'nftables.ruleset',
  args: {
    /** A file on the host that holds the ruleset. */
    path: arg.name().optional(),
    /** The ruleset itself, in place of `path`. */
    content: arg.name().optional(),
  },
  subject: ({ path }) => path,
  check: ({ path, content }) => (!path === !content ? 'give either `path` or `content`.' : undefined),
  verify: true,
  touches: ['firewall'],
  async *plan({ path, content }, { host, checking }) {
    const text = path ? await host.getFact(facts.files.FileContents, { path }) : content;
    if (typeof text !== 'string') throw new OperationError(`${path} does not exist on the host.`);
    const [live, trial] = await Promise.all([
      host.getFact(NftablesLive),
      host.getFact(NftablesTrial, { ruleset: text }),
    ]);
    const declared = [...text.matchAll(DECLARED)].map(([, family = 'ip', name]) => `${family} ${name}`);
    const affected = trial
      ? [...Object.keys(trial.tables), ...trial.removes]
      : FLUSHES.test(text)
        ? Object.keys(live)
        : [];
    const tables = [...new Set([...declared, ...affected])].sort();
    const changes = trial ? tables.flatMap((name) => tableChanges(name, live[name], trial.tables[name], checking)) : [];
    if (trial ? changes.length === 0 : checking) return host.noop('the live rules match');

    // On the ruleset's first line, so that errors keep their line numbers.
    const ruleset = clearing(tables) + text;
    const errors = await host.getFact(NftablesErrors, { ruleset });
    if (errors)
      throw new OperationError(`nft refuses the ruleset:\n${errors.replaceAll('/dev/stdin', path ?? 'content')}`);

    // Sorted, since a table that is loaded again moves to the end.
    const compared =
      sh`list() { nft --stateless list ruleset | awk '/^table /{ t = $2 $3; n = 0 } { print t, n++, $0 }' | sort; }
before=$(list); nft --file - || exit
[ "$(list)" = "$before" ] || echo ${CHANGED}`.with({ changedWhen: ({ stdout }) => stdout.includes(CHANGED) });
    yield asAdmin(trial ? sh`nft --file -` : compared, {
      label: `load ${path ?? 'the ruleset'}`,
      input: Buffer.from(`${ruleset}\n`),
      changes,
      effects: [],
      wayBack: () => tablesAsTheyAre(tables),
      terms: () => [
        { text: `load ${path ?? 'the ruleset'}`, detail: text },
        ...tables.map((name) =>
          trial && !trial.tables[name]
            ? { text: `remove table ${name}` }
            : { text: `replace table ${name}`, detail: trial?.tables[name]?.text },
        ),
      ],
    });
  },
});

function clearing(tables: readonly string[]): string {
  return tables.map((table) => `add table ${table}; delete table ${table}; `).join('');
}

// nft cannot load all that it lists, such as some matches that iptables has added.
function tablesAsTheyAre(tables: readonly string[]): WayBack {
  return {
    keep: sh`${ADMIN_PATH} live=$(nft list tables) || exit
{ printf '%s\n' ${clearing(tables)}
  for table in ${tables}; do ! printf '%s\n' "$live" | grep -qxF "table $table" || nft list table $table || exit; done
} >"$kept/rules" && nft --check --file "$kept/rules"`,
    undo: sh`${ADMIN_PATH} nft --file "$kept/rules"`,
  };
}
