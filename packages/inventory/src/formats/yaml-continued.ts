import { CST, type Document, isCollection, isScalar, Lexer, visit } from 'yaml';

const MARKERS = new Set<string>([CST.DOCUMENT, CST.FLOW_END, CST.SCALAR]);

/**
 * Ansible lets a quoted value, or one in brackets, go on in any column; YAML itself does not. If such a value, past
 * `after`, is why the document failed, this gives the text with its lines indented, which changes no value.
 */
export function indentContinued(
  text: string,
  document: Document.Parsed,
  after = -1,
): { text: string; start: number } | undefined {
  const [error] = document.errors;
  if (!error || !['MISSING_CHAR', 'BAD_INDENT'].includes(error.code)) return undefined;
  let start = -1;
  visit(document, {
    Node(_, node) {
      const [from = 0] = node.range ?? [];
      if (from > error.pos[0]) return visit.BREAK;
      if (!(isCollection(node) ? node.flow : isScalar(node) && node.type?.startsWith('QUOTE'))) return undefined;
      if (from < error.pos[0]) start = from;
      return visit.SKIP;
    },
  });
  const value = start > after ? valueAt(text.slice(start)) : undefined;
  if (!value?.includes('\n')) return undefined;
  const margin = ' '.repeat(start - text.lastIndexOf('\n', start) + 1);
  const indented = value.replaceAll('\n', `\n${margin}`);
  return { text: text.slice(0, start) + indented + text.slice(start + value.length), start };
}

// At the top of a document, indentation does not count.
function valueAt(text: string): string | undefined {
  let [length, depth] = [0, 0];
  for (const token of new Lexer().lex(text)) {
    if (MARKERS.has(token)) continue;
    length += token.length;
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    if (depth === 0)
      return length < text.length || /^[\]}]$|^(['"]).*\1$/s.test(token) ? text.slice(0, length) : undefined;
  }
  return undefined;
}
