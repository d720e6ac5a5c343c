import type { JinjaOptions } from '../options.ts';
import { fail } from '../template-error.ts';

/** The options that decide how a template is read. */
export interface Syntax extends Required<Omit<JinjaOptions, 'filters' | 'tests'>> {
  /** The first line is a header, which has been dealt with. */
  readonly header?: boolean;
  /** A string inside `{{ }}` keeps its backslashes, as in Ansible's variables. */
  readonly rawStrings?: boolean;
}

export function syntaxOf(options: JinjaOptions): Syntax {
  return {
    trimBlocks: options.trimBlocks ?? false,
    lstripBlocks: options.lstripBlocks ?? false,
    keepTrailingNewline: options.keepTrailingNewline ?? true,
    blockStartString: options.blockStartString ?? '{%',
    blockEndString: options.blockEndString ?? '%}',
    variableStartString: options.variableStartString ?? '{{',
    variableEndString: options.variableEndString ?? '}}',
    commentStartString: options.commentStartString ?? '{#',
    commentEndString: options.commentEndString ?? '#}',
    newlineSequence: options.newlineSequence ?? '\n',
  };
}

export function checkSyntax(syntax: Syntax): void {
  if (!['\n', '\r\n', '\r', 'keep'].includes(syntax.newlineSequence)) {
    fail(`newlineSequence must be '\\n', '\\r\\n', '\\r' or 'keep'.`);
  }
  for (const [name, value] of Object.entries(syntax)) if (value === '') fail(`${name} cannot be empty.`);
  if (new Set([syntax.blockStartString, syntax.variableStartString, syntax.commentStartString]).size < 3) {
    fail('blockStartString, variableStartString and commentStartString must all differ.');
  }
}
