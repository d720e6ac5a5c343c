import { type JinjaOptions, TemplateError, Templates } from '../../src/index.ts';

export interface Case {
  template: string;
  context?: Record<string, unknown>;
  files?: Record<string, string>;
  options?: JinjaOptions;
  /** Gives Jinja2 Ansible's filters and tests. */
  ansible?: boolean;
}

export function render({ template, context = {}, files = {}, options }: Case): string {
  const all: Record<string, string> = { ...files, 'main.j2': template };
  return new Templates((path) => all[path]).renderString(template, 'main.j2', context, {
    ...options,
    searchPath: ['.'],
  });
}

/** The text, or the error. An error must be one that we raised on purpose, and must say where. */
export function attempt(sample: Case): string | TemplateError {
  try {
    return render(sample);
  } catch (error) {
    if (!(error instanceof TemplateError) || !error.location?.line) throw error;
    let cause: unknown = error;
    while (cause instanceof TemplateError) cause = cause.cause;
    if (cause instanceof TypeError || cause instanceof ReferenceError) throw cause;
    return error;
  }
}

/** One case for each line that is not blank. `⏎` stands for a newline. */
export function lines(text: string, shared: Omit<Case, 'template'> = {}): Case[] {
  return text
    .split('\n')
    .filter((line) => line.trim() !== '')
    .map((line) => ({ ...shared, template: line.replaceAll('⏎', '\n') }));
}

export const DATA = {
  n: 7,
  zero: 0,
  neg: -3,
  half: 2.5,
  yes: true,
  no: false,
  nothing: null,
  s: 'Hello World',
  empty: '',
  accents: 'naïve Ünï 😀 ß',
  xs: [3, 1, 2],
  words: ['pear', 'Apple', 'fig', 'apple'],
  nested: [[1, 2], [3, 4], []],
  d: { b: 1, a: 'x', c: [true, null] },
  users: [
    { name: 'ann', role: 'admin', uid: 1001, home: { city: 'Oslo' } },
    { name: 'Bob', role: 'dev', uid: 1003, home: { city: 'oslo' }, shell: '/bin/zsh' },
    { name: 'cy', role: 'dev', uid: 1002, home: { city: 'Bern' } },
  ],
  tree: [
    { name: 'a', children: [{ name: 'b', children: [{ name: 'c', children: [] }] }] },
    { name: 'd', children: [] },
  ],
};
