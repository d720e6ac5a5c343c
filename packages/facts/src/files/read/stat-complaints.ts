import { lossy, readingsOf } from './quoted-names.ts';

const COMPLAINT = /^(?:(?:cannot|can't) statx? )?(.*?)(?:: l?stat)?: ([^:\n]*?)(?: \(os error \d+\))?$/ms;
const ABSENT = /^(No such file or directory|Not a directory)$/;

/**
 * For a name that `stat` did not describe: `null` if it said that nothing is there, and otherwise the error. Complaints
 * are matched by the name in them, since warnings may stand between them.
 */
export function explainFailures(stderr: string): (name: string) => Error | null {
  const reasons = new Map<string, string>();
  for (const complaint of stderr.split(/^(?:\S*\/)?stat: /m).slice(1)) {
    const [, quoted, reason] = COMPLAINT.exec(complaint) ?? [];
    if (quoted && reason) for (const name of readingsOf(quoted)) reasons.set(name, reason);
  }
  return (name) => {
    const reason = reasons.get(name) ?? reasons.get(lossy(name)) ?? reasonAfter(`stat '${lossy(name)}': `, stderr);
    if (reason) return ABSENT.test(reason) ? null : new Error(reason);
    if (name !== lossy(name)) return new Error("this host's stat cannot print a name that is not UTF-8");
    const said = stderr.split('\n').find((line) => line !== '' && !/No such file|QUOTING_STYLE/.test(line));
    return new Error(`stat neither described it nor said why not${said ? `. It said: ${said}` : ''}`);
  };
}

// BusyBox prints a name as it is, so one with a line break may be taken for several complaints.
function reasonAfter(start: string, stderr: string): string | undefined {
  const at = stderr.indexOf(start);
  return at < 0 ? undefined : stderr.slice(at + start.length).split('\n', 1)[0];
}
