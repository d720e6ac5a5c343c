import { arg, OperationError, operation, sh } from '@fig-deploy/core';
import { facts } from '@fig-deploy/facts';
import { STALE } from '../files/change/command.ts';
import { asAdmin } from './admin-command.ts';

const ENDING = ['TERM', 'KILL', 'INT', 'QUIT'] as const;

/**
 * Ends processes on Linux, and waits until they are gone. One that is gone already is no change. Any other signal is sent
 * on every run, and its process must exist. An approval covers that very process, and not a later one with its pid.
 *
 * @example
 * const processes = await host.getFact(facts.server.Processes);
 * server.kill({ pid: Object.values(processes).filter(({ name }) => name === 'old-worker').map(({ pid }) => pid) });
 */
export const kill = operation({
  name: 'server.kill',
  args: {
    /** The processes. */
    pid: arg.list(arg.integer().check((pid) => pid > 1, 'must be the id of one process, and not 1')),
    /** The signal. The first four are expected to end the process. */
    signal: arg.oneOf(...ENDING, 'HUP', 'USR1', 'USR2', 'STOP', 'CONT', 'WINCH').default('TERM'),
    /** How many seconds a process may take to end. With 0 the signal is only sent. */
    waitTimeout: arg.seconds().default(10),
  },
  subject: ({ pid }) => pid.join(', '),
  verify: true,
  async *plan({ pid: pids, signal, waitTimeout }, { host, checking }) {
    // The command itself sees each process end, and by now its pid may be another's.
    if (checking) return;
    const processes = await host.getFact(facts.server.Processes);
    const ends = ENDING.some((name) => name === signal);
    const alive = [...new Set(pids)].flatMap((pid) => processes[pid] ?? []).filter(({ state }) => state !== 'Z');
    const gone = pids.find((pid) => !alive.some((each) => each.pid === pid));
    if (gone && !ends) throw new OperationError(`There is no process ${gone} to send ${signal} to.`);
    host.noop('no such process is running');
    for (const { pid, name, started } of alive) {
      const label = `send ${signal} to ${name} (${pid})`;
      const wait = sh`left=${Math.ceil(waitTimeout * 10)}
while runs; do
  [ $((left -= 1)) -ge 0 ] || { echo ${`Process ${pid} still runs ${waitTimeout} s after ${signal}.`} >&2; exit 1; }
  sleep 0.1 2>/dev/null || { sleep 1; left=$((left - 9)); }
done`;
      const script = sh`runs() { stat=$(cat /proc/${pid}/stat 2>/dev/null) && set -- \${stat##*) } && [ "$1" != Z ] && [ "\${20}" = ${started} ]; }
runs || exit ${ends ? 0 : STALE}
kill -s ${signal} ${pid} || ! runs || exit 1
${ends && waitTimeout > 0 ? wait : []}`;
      yield asAdmin(script, {
        label,
        staleExitCode: STALE,
        changes: [{ kind: 'note', text: label }],
        terms: () => [{ text: label, detail: String(started) }],
      });
    }
  },
});
