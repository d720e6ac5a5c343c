export interface Victim {
  /** The subshell that runs the command. */
  readonly pid: number;
  readonly shell: number;
  /** Found in the environment of descendants that have lost their parent. May be empty. */
  readonly marker: string;
}

/** The exit code of the script when the command had already ended. */
export const ALREADY_OVER = 3;

// `parents` prints pid:ppid pairs. With /proc it leaves out zombies, and all that is older than the command.
const FUNCTIONS = `parents() {
  if [ "$_fig_proc" ]; then
    for file in /proc/[1-9]*/stat; do
      read -r line <"$file" || continue
      set -- \${line##*) }
      [ "$1" = Z ] || [ "\${20}" -lt "$since" ] || echo "\${line%% *}:$2"
    done
  else
    ps -A -o pid= -o ppid= | while read -r child parent; do echo "$child:$parent"; done
  fi
}
freeze() {
  found=1 passes=0
  while [ "$found" ] && [ $((passes += 1)) -le 50 ]; do
    found=
    for pair in $(parents); do
      child=\${pair%:*}
      case $all in
        *" $child "*) continue ;;
        *" \${pair#*:} "*) ;;
        *) [ "$marker" ] && [ "$_fig_proc" ] && grep -q "$marker" /proc/$child/environ || continue ;;
      esac
      kill -STOP "$child"
      all="$all$child " found=1
    done
  done
}
prune() {
  before=$all all=' '
  for child in $before; do
    if [ "$_fig_proc" ]; then
      read -r line </proc/$child/stat || continue
      case \${line##*) } in Z*) continue ;; esac
    else
      kill -0 "$child" || continue
    fi
    all="$all$child "
  done
}`;

/**
 * Ends a command and its descendants: SIGTERM, then SIGKILL after a second. They are stopped while they are
 * counted, so that none can fork out of reach. Their shell goes too, so that it cannot start the next command.
 */
export function terminateScript({ pid, shell, marker }: Victim): string {
  return `exec 2>/dev/null
${FUNCTIONS}
marker=${marker} all=' ${pid} '
kill -STOP ${pid} || exit ${ALREADY_OVER}
[ "$_fig_proc" ] && read -r line </proc/${pid}/stat && set -- \${line##*) } && since=\${20}
freeze
kill -KILL ${shell}
kill -TERM $all
kill -CONT $all
for round in 1 2 3 4 5 6 7 8 9 10; do
  prune
  [ "$all" = ' ' ] && break
  sleep 0.1 || { sleep 1; break; }
done
kill -STOP $all
freeze
kill -KILL $all
exit 0`;
}

export function killChildrenScript(parent: number): string {
  return `${FUNCTIONS}
since=0
for pair in $(parents); do [ "\${pair#*:}" = ${parent} ] && kill -KILL "\${pair%:*}"; done`;
}
