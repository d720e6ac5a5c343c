import type { Syntax } from '../syntax/syntax.ts';
import { fail } from '../template-error.ts';
import { truthy } from '../values/value.ts';
import { parseLiteral } from '../written/python-literal.ts';
import { fromWritten } from './conversions.ts';

const MARK = '#jinja2:';

/** The syntax that a first line such as `#jinja2: lstrip_blocks: True` asks for, if the source has one. */
export function headerSyntax(source: string, usual: Syntax): Syntax | undefined {
  if (!source.startsWith(MARK)) return undefined;
  const syntax: Record<string, unknown> = { ...usual };
  for (const setting of (source.slice(MARK.length).split('\n', 1)[0] ?? '').split(',')) {
    const [, name = '', text = ''] = /^\s*(\w+)\s*:(.*)$/s.exec(setting) ?? [];
    const literal = parseLiteral(text.trim());
    if (!literal) fail(`"${setting.trim()}" in the ${MARK} line must be a name and a value, as in trim_blocks: False.`);
    const key = name.replace(/_(.)/g, (_, letter: string) => letter.toUpperCase());
    if (!Object.hasOwn(usual, key)) fail(`${name} in the ${MARK} line is not supported.`);
    // As in Ansible, "False" in quotes is true.
    syntax[key] = typeof syntax[key] === 'boolean' ? truthy(fromWritten(literal.value)) : String(literal.value);
  }
  return syntax as unknown as Syntax;
}
