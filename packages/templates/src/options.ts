/** A custom filter or test. Keyword arguments arrive as one object after the others. */
// biome-ignore lint/suspicious/noExplicitAny: a template can pass anything, and users annotate what they expect
export type TemplateFunction = (value: any, ...args: any[]) => unknown;

/** The settings of Jinja2's `Environment`, in camelCase. */
export interface JinjaOptions {
  /** Removes the first newline after a block tag or a comment. Default: false. */
  trimBlocks?: boolean;
  /** Removes the indentation before a block tag or a comment. Default: false. */
  lstripBlocks?: boolean;
  /** Keeps the template's final newline. Default: true. */
  keepTrailingNewline?: boolean;
  blockStartString?: string;
  blockEndString?: string;
  variableStartString?: string;
  variableEndString?: string;
  commentStartString?: string;
  commentEndString?: string;
  /** What the template's own line endings become; `'keep'` leaves each as it is. Default: `'\n'`. */
  newlineSequence?: '\n' | '\r\n' | '\r' | 'keep';
  filters?: Record<string, TemplateFunction>;
  tests?: Record<string, TemplateFunction>;
}
