// What pyinfra and Ansible call an argument, for the error that it gets here.

/** For each of their names, ours in the order of preference. An operation has at most a few of them. */
const RENAMED: Readonly<Record<string, readonly string[]>> = {
  owner: ['user'],
  dest: ['path'],
  destfile: ['path'],
  path: ['dest'],
  src: ['target', 'device'],
  url: ['src'],
  repo: ['src'],
  version: ['branch'],
  checksum: ['sha256sum'],
  validatecerts: ['insecure'],
  recurse: ['recursive'],
  regexp: ['line', 'text'],
  regex: ['line', 'text'],
  backrefs: ['groups'],
  insertafter: ['after'],
  insertbefore: ['before'],
  block: ['content'],
  markerbegin: ['begin'],
  markerend: ['end'],
  vars: ['data'],
  cmd: ['commands'],
  pkg: ['packages'],
  updatecache: ['update'],
  cachevalidtime: ['cacheTime'],
  installrecommends: ['noRecommends'],
  job: ['command'],
  day: ['dayOfMonth'],
  weekday: ['dayOfWeek'],
  key: ['publicKeys'],
  exclusive: ['deleteKeys'],
  opts: ['options'],
  sysctlfile: ['persistFile'],
  become: ['sudo'],
  becomeuser: ['sudoUser'],
  when: ['if'],
  environment: ['env'],
  executable: ['shellExecutable'],
  until: ['retryUntil'],
  delay: ['retryDelay'],
  throttle: ['parallel'],
  defaulttempdir: ['TEMP_DIR'],
  requirepyinfraversion: ['REQUIRE_FIG_DEPLOY_VERSION'],
};

const STATES = {
  present: '`present: false` for absent',
  latest: '`latest: true`',
  running: '`running: true` or `false`',
  restarted: '`restarted: true`',
  reloaded: '`reloaded: true`',
  mounted: '`mounted: true` or `false`',
  touch: '`touch: true`',
};

const AS_WRITTEN = 'Leave it out: text is always taken as it is written.';
const LOOP = 'Call the operation in a `for` loop.';

/** Those that are done another way. */
const ADVICE: Readonly<Record<string, string>> = {
  flags: 'Put the flags on a RegExp, as in /^key/i.',
  escaperegexcharacters: 'Leave it out: a string is plain text, and a RegExp is a pattern.',
  interpolatevariables: AS_WRITTEN,
  trypreventshellexpansion: AS_WRITTEN,
  ensurenewline: 'Leave it out: a line is always added as a line of its own.',
  register: 'Keep what the call returns: `const result = ...`.',
  loop: LOOP,
  withitems: LOOP,
  tags: 'Put it in a task(), and choose that with --only or --skip.',
  nolog: 'Mark the value with secret().',
  usesudopassword: 'Leave it out: the password is asked for when sudo needs it.',
};

/** What to write in place of another tool's argument, as a sentence with a space before it. */
export function foreignHint(key: string, known: readonly string[]): string | undefined {
  const word = key.toLowerCase().replaceAll('_', '');
  if (word === 'state') {
    const ways = Object.entries(STATES).flatMap(([name, way]) => (known.includes(name) ? way : []));
    return ways.length > 0 ? ` Use ${ways.join(', or ')}.` : undefined;
  }
  const ours = Object.hasOwn(RENAMED, word) && RENAMED[word]?.find((name) => known.includes(name));
  if (ours) return ` Here it is "${ours}".`;
  return Object.hasOwn(ADVICE, word) ? ` ${ADVICE[word]}` : undefined;
}
