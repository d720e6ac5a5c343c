import type { Files } from '../support/scratch.ts';

/** Where the deploy works, on a small disk. */
export const SITE = '/srv/site';
/** Where its commands leave their marks, on a disk that never fills. */
export const LEDGER = '/run/ledger';

export interface Version {
  content: string;
  mode: number;
}

export interface ManagedFile {
  /** The name of the operation that writes it. */
  operation: string;
  /** Absent for a file that the deploy creates. */
  old?: Version;
  new: Version;
}

const version = (content: string, mode = 0o644): Version => ({ content, mode });
const lines = (word: string, count: number): string =>
  Array.from({ length: count }, (_, index) => `${word} ${index}\n`).join('');

// The large ones are streamed, in many packets, so that a fault can land in the middle of them.
const SOURCES = {
  a: lines('a', 900),
  b: lines('b', 900),
  large: lines('new', 40_000),
  'tree/a': lines('a', 20),
  'tree/b': lines('b', 30_000),
  'tree/deep/c': lines('c', 20),
};

/** Every file under SITE, before and after the deploy. */
export const MANAGED: Record<string, ManagedFile> = {
  'app.conf': { operation: 'template', old: version('port = 1\n'), new: version('port = 8080\n', 0o640) },
  'keys/secret': { operation: 'create', new: version('hunter2\n', 0o600) },
  // These are staged together.
  'fresh/a': { operation: 'staged a', new: version(SOURCES.a, 0o640) },
  'fresh/b': { operation: 'staged b', new: version(SOURCES.b, 0o600) },
  'fresh/env': { operation: 'staged line', new: version('A=1\n') },
  beside: { operation: 'staged beside', new: version('beside\n') },
  large: { operation: 'large', old: version(lines('old', 30_000)), new: version(SOURCES.large) },
  env: { operation: 'line', old: version('A=1\nB=old\nC=3\n', 0o600), new: version('A=1\nB=new\nC=3\n', 0o600) },
  rc: { operation: 'block', old: version('first\n'), new: version('first\n# BEGIN\nmanaged\n# END\n') },
  'tree/a': { operation: 'sync', old: version('stale\n'), new: version(SOURCES['tree/a']) },
  'tree/b': { operation: 'sync', old: version(lines('stale', 9000)), new: version(SOURCES['tree/b']) },
  'tree/deep/c': { operation: 'sync', new: version(SOURCES['tree/deep/c']) },
};

/** What is written just before the staged files, and the first and the last of those. */
export const STRETCH = { before: 'keys/secret', first: 'fresh', last: 'beside' };

/** A symbolic link under SITE that the deploy points elsewhere. */
export const LINK = { path: 'current', operation: 'link', old: 'env', new: 'rc' };

/** Operations that add a line to the ledger file of their name each time that they run. */
export const COMMANDS = ['migrate', 'announce'];

/** The ledger file to which the handler copies app.conf, as a service would load it. */
export const LOADED = 'loaded';

export const PROJECT: Files = {
  ...SOURCES,
  'app.conf.j2': 'port = {{ port }}\n',
  'deploy.ts': `import { files, handler, server } from 'fig-deploy';

export const config = { SUDO: true };

const reload = handler('reload', () => {
  server.shell({ name: 'reload', commands: ['cp ${SITE}/app.conf ${LEDGER}/${LOADED}'] });
});
const command = (name) => server.shell({ name, commands: ['echo ran >>${LEDGER}/' + name, 'sleep 0.02'] });

export default () => {
  files.template({ name: 'template', src: 'app.conf.j2', dest: '${SITE}/app.conf', mode: '640', data: { port: 8080 }, notify: reload });
  files.put({ name: 'create', content: 'hunter2\\n', dest: '${SITE}/keys/secret', mode: '600' });
  files.directory({ name: 'staged folder', path: '${SITE}/fresh' });
  files.put({ name: 'staged a', src: 'a', dest: '${SITE}/fresh/a', mode: '640' });
  files.put({ name: 'staged b', src: 'b', dest: '${SITE}/fresh/b', mode: '600' });
  files.line({ name: 'staged line', path: '${SITE}/fresh/env', line: 'A=1' });
  files.put({ name: 'staged beside', content: 'beside\\n', dest: '${SITE}/beside' });
  command('migrate');
  files.put({ name: 'large', src: 'large', dest: '${SITE}/large' });
  files.line({ name: 'line', path: '${SITE}/env', line: /^B=.*/, replace: 'B=new' });
  files.block({ name: 'block', path: '${SITE}/rc', content: 'managed', marker: '# {mark}' });
  files.sync({ name: 'sync', src: 'tree', dest: '${SITE}/tree' });
  files.link({ name: 'link', path: '${SITE}/${LINK.path}', target: '${LINK.new}' });
  command('announce');
};
`,
};
