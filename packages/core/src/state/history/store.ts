import { FactError, OperationError } from '../../errors.ts';
import { LOCATE } from '../../handlers/state-folder.ts';
import { LOGIN } from '../../model/arguments/identity.ts';
import { sh } from '../../model/commands/shell.ts';
import type { Connection } from '../../model/connection/connection.ts';
import { fact } from '../../model/facts/fact.ts';
import type { Host } from '../../model/inventory/host.ts';
import { inScope } from '../../model/scope.ts';
import { type HistoryRecord, parseRecord } from './record.ts';

const KEPT = 200;
// Removing several at once spares most runs a process.
const SLACK = 20;

// A file for each record, named by its time: runs cannot mix their lines, and the shell can count them by itself.
const FOLDER = sh`${LOCATE}; history=$dir/history-$id`;

export interface History {
  /** The newest first. */
  readonly records: readonly HistoryRecord[];
  /** A sentence for each file that was left out. */
  readonly problems: readonly string[];
  /** Whether there are older records than these. */
  readonly more: boolean;
}

/** Starts no process, except to make the folder and to remove old records. `slot` tells the run's hosts apart. */
export async function writeRecord(connection: Connection, record: HistoryRecord, slot: number): Promise<void> {
  const name = `${record.time.replace(/[-:.]/g, '')}-${record.run}-${slot}.json`;
  // Under `sudo -E`, root must not leave folders in the caller's home that the caller cannot write to.
  const { script } = sh`${FOLDER}
mine() { [ -O "$1" ] && return; echo "$1 is missing, or belongs to another user" >&2; exit 1; }
umask 077
[ -d "$history" ] || { [ "$XDG_STATE_HOME" ] || mine "$HOME"; mkdir -p -- "$history" || exit; }
mine "$history"
set -- "$history"/*.json
if [ $# -ge ${KEPT} ]; then
  over=$(($# - ${KEPT - SLACK}))
  for file; do shift; [ $((over -= 1)) -lt 0 ] || set -- "$@" "$file"; done
  rm -f -- "$@"
fi
set -C; file=$history/${name}
printf '%s\n' ${JSON.stringify(record)} >"$file" || { rm -f -- "$file"; exit 1; }`;
  const [result] = await connection.run([{ script, identity: LOGIN, maxOutput: 4096 }]);
  if (result?.status === 'broken') throw result.error;
  if (result?.status === 'exited' && result.exitCode !== 0) throw new OperationError(result.stderr.toString().trim());
}

const Records = fact({
  name: 'history.Records',
  command: ({ count }: { count: number }) => sh`${FOLDER}
[ -e "$history" ] || exit 0
[ -O "$history" ] || { printf 'foreign\0%s\0\0' "$history"; exit 0; }
[ -r "$history" ] && [ -x "$history" ] || { echo "$history cannot be read" >&2; exit 1; }
set -- "$history"/*.json
[ $# -le ${count} ] || { shift $(($# - ${count})); printf 'more\0\0\0'; }
for file; do
  kind=foreign text=
  if [ ! -L "$file" ]; then
    [ -e "$file" ] || continue
    [ -O "$file" ] && kind=own && [ -f "$file" ] && { IFS= read -r text <"$file"; } 2>/dev/null
  fi
  printf '%s\0%s\0%s\0' $kind "$file" "$text"
done`,
  process(_, { stdout }): History {
    const history = { records: [] as HistoryRecord[], problems: [] as string[], more: false };
    const fields = stdout.toString().split('\0');
    for (let at = 0; at < fields.length - 1; at += 3) {
      const [kind, path, text = ''] = fields.slice(at, at + 3);
      if (kind === 'more') history.more = true;
      else if (kind === 'own' || kind === 'foreign') {
        const found = kind === 'own' ? parseRecord(text) : "is not the connecting user's own";
        if (typeof found === 'string') history.problems.push(`${path} ${found}. It is left out.`);
        else history.records.unshift(found);
      } else throw new FactError(`Cannot read the history: ${JSON.stringify(kind)}`);
    }
    return history;
  },
});

/** The connecting user's latest records, whatever privilege the run has. */
export function readHistory(host: Host, count: number): Promise<History> {
  const reader = { host, settings: {}, tolerance: 'any', within: 'fact' } as const;
  return inScope({ reader }, () => host.getFact(Records, { count: Math.min(count, KEPT) }));
}
