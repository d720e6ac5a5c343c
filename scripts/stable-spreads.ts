import type { Rolldown } from 'tsdown';

interface Node {
  readonly type?: string;
  readonly start: number;
  readonly properties?: readonly Node[];
}

/**
 * In Node 20, `{ ...a, b }` gives every result a hidden class of its own. That is twenty times as slow, slows whatever
 * reads the object, and fills the old heap. A literal that does not start with a spread is built the usual way.
 */
export function stableSpreads(): Rolldown.Plugin {
  return {
    name: 'stable-spreads',
    renderChunk(code) {
      const cuts = [0, ...leadingSpreads(this.parse(code)).sort((a, b) => a - b)];
      return cuts.map((cut, at) => code.slice(cut, cuts[at + 1])).join('__proto__: Object.prototype, ');
    },
  };
}

function leadingSpreads(node: object, found: number[] = []): number[] {
  const { type, properties: [first, second] = [] } = node as Node;
  if (type === 'ObjectExpression' && first?.type === 'SpreadElement' && second) found.push(first.start);
  for (const child of Object.values(node)) if (typeof child === 'object' && child) leadingSpreads(child, found);
  return found;
}
