import { PROCESSES } from '../../model/commands/processes.ts';
import { sh } from '../../model/commands/shell.ts';
import type { Origin } from '../origin.ts';

const VERSION = 1;
const TICKS_OF_SILENCE = 9;
const LINGER_SECONDS = 30;

/** How often the controller shows that it is still there. */
export const BEAT_SECONDS = 10;

/**
 * - `take` the lock if it is free; `look` whether it is; `drop` it. The answer is `ok`, `busy ...` or `error ...`.
 * - `linger`: keep it for a while after the session has ended, until this run takes it again.
 */
export type Order = 'take' | 'look' | 'drop' | 'linger';

/**
 * The process that keeps one host's lock. It starts with a `take`, reads further orders from stdin, and answers each
 * with a line. It lets go when stdin ends or falls silent.
 *
 * A run makes a claim and then looks for others'; if it sees one, it takes its own back. So of two at once, at least one
 * sees the other. A claim is a link in the two folders that every user can write to, so that it outlives the emptying
 * of one. It names this process, and counts for nothing without it. `slot` tells the run's hosts apart, of which two may
 * be one machine.
 */
export function keeperScript(origin: Origin, slot: number, tick = BEAT_SECONDS): string {
  return sh`${PROCESSES}
name=.fig-deploy-run run=${origin.run} slot=${slot} linger=
born $$; mine=$name.$$.\${since:-0}.$run.$slot
drop() { rm -f /tmp/$mine /dev/shm/$mine; }
look() {
  for other in /tmp/$name.[1-9]* /dev/shm/$name.[1-9]*; do
    maker=\${other##*/$name.}
    case $maker in *[!0-9a-f.]* | *.$run.*) continue ;; esac
    rest=\${maker#*.}
    lives "\${maker%%.*}" "\${rest%%.*}" || { rm -f "$other"; continue; }
    owner=$(ls -ld "$other" | { read -r _ _ user _; echo "$user"; })
    text=$(readlink "$other" | head -n 1)
    [ ! -L "$other" ] || { answer="busy $other \${owner:-?} $text"; return 1; }
  done
}
take() {
  made=
  for folder in /dev/shm /tmp; do said=$(ln -s ${JSON.stringify({ version: VERSION, ...origin })} $folder/$mine 2>&1) && made=1; done
  [ "$made" ] || { answer="error $said"; return; }
  look || { drop; return; }
  for other in /tmp/$name.*.$run.$slot /dev/shm/$name.*.$run.$slot; do
    [ ! -L "$other" ] || [ "\${other##*/}" = $mine ] || rm -f "$other"
  done
}
{
  echo take
  { trap 'kill $nap; exit' TERM; while :; do sleep ${tick} >/dev/null & nap=$!; wait; echo tick || exit; done; } &
  while read -r order; do echo "$order"; done
  kill $!; echo end
} 2>/dev/null | {
  trap 'drop; exit' HUP INT TERM PIPE
  quiet=0
  while read -r order && [ "$order" != end ]; do
    answer=ok
    case $order in
      tick) [ $((quiet += 1)) -le ${TICKS_OF_SILENCE} ] && continue; drop; echo expired; exit ;;
      beat) quiet=0; continue ;;
      linger) linger=${LINGER_SECONDS} ;;
      take | look | drop) $order ;;
    esac
    printf '%s\n' "$answer"
  done
  while [ $((linger -= 1)) -ge 0 ] && { [ -L /tmp/$mine ] || [ -L /dev/shm/$mine ]; }; do sleep 1; done
  drop
} 2>/dev/null`.script;
}

/** Who holds the lock, in words, from an answer that starts with `busy`. */
export function holderIn(answer: string): string | undefined {
  const [, path, login, text = ''] = /^busy (\S+) (\S+) (.*)$/s.exec(answer) ?? [];
  if (!path) return undefined;
  try {
    const { version, user, from, deploy, time } = JSON.parse(text);
    if (version === VERSION && [user, from, deploy, time].every((field) => typeof field === 'string'))
      return `${user}@${from} (${deploy}, started ${time.replace(/T(.{8}).*/, ' $1 UTC')}, logged in as ${login})`;
  } catch {
    // Its process lives, so it counts all the same.
  }
  return `a process of ${login}, whose claim ${path} is damaged or of a later version`;
}
