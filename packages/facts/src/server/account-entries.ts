export interface PasswdEntry {
  readonly name: string;
  readonly uid: number;
  readonly gid: number;
  readonly comment: string;
  readonly home: string;
  readonly shell: string;
}

export interface GroupEntry {
  readonly name: string;
  readonly gid: number;
  readonly members: readonly string[];
}

// Leaves out comments, and the `+` and `-` lines that pull in NIS.
const ENTRY = /^[^#+:-][^:]*:[^:]*:-?\d+:/;

export function parsePasswd(lines: readonly string[]): PasswdEntry[] {
  return fieldsOf(lines).map(([name = '', , uid, gid, comment = '', home = '', shell = '']) => ({
    name,
    uid: Number(uid),
    gid: Number(gid),
    comment,
    home,
    shell,
  }));
}

export function parseGroups(lines: readonly string[]): GroupEntry[] {
  return fieldsOf(lines).map(([name = '', , gid, members]) => ({
    name,
    gid: Number(gid),
    members: members ? members.split(',') : [],
  }));
}

function fieldsOf(lines: readonly string[]): string[][] {
  return lines.filter((line) => ENTRY.test(line)).map((line) => line.split(':'));
}
