/**
 * Merges each host's chain of operations into one order. Items with the same key are one node of the DAG and come out
 * as one group. Each chain keeps its own order, and of the nodes that are ready the least by `compare` goes first.
 * Where chains disagree, a node on the cycle is split: the chains that have reached it go ahead without the others.
 *
 * This is Kahn's algorithm. A depth-first sort can neither prefer source order nor split, and overflows the stack.
 */
export function mergeChains<Item, Key>(
  chains: readonly (readonly Item[])[],
  keyOf: (item: Item) => Key,
  compare: (a: Key, b: Key) => number,
): Item[][] {
  interface Cursor {
    readonly rank: number;
    readonly items: readonly Item[];
    at: number;
  }
  interface Node {
    readonly key: Key;
    /** The chains that have this node still ahead, and those among them that are at it. */
    members: Cursor[];
    arrived: Cursor[];
  }

  const nodes = new Map<Key, Node>();
  const heads = new Set<Node>();
  const nodeAt = ({ items, at }: Cursor): Node => nodes.get(keyOf(items[at] as Item)) as Node;
  const least = (candidates: Node[]): Node => candidates.reduce((a, b) => (compare(b.key, a.key) < 0 ? b : a));

  function arrive(cursor: Cursor): void {
    if (cursor.at === cursor.items.length) return;
    nodeAt(cursor).arrived.push(cursor);
    heads.add(nodeAt(cursor));
  }

  // Every head waits for a chain that is at another head, so following the waits must come round.
  function nodeToSplit(): Node {
    const path: Node[] = [];
    let node = least([...heads]);
    while (!path.includes(node)) {
      path.push(node);
      node = nodeAt(node.members.find((cursor) => nodeAt(cursor) !== node) as Cursor);
    }
    return least(path.slice(path.indexOf(node)));
  }

  const cursors = chains.map((items, rank): Cursor => ({ rank, items, at: 0 }));
  for (const cursor of cursors) {
    for (const key of cursor.items.map(keyOf)) {
      if (!nodes.get(key)?.members.push(cursor)) nodes.set(key, { key, members: [cursor], arrived: [] });
    }
  }
  cursors.forEach(arrive);

  const groups: Item[][] = [];
  while (heads.size > 0) {
    const ready = [...heads].filter(({ members, arrived }) => members.length === arrived.length);
    const node = ready.length > 0 ? least(ready) : nodeToSplit();
    const leaving = node.arrived.sort((a, b) => a.rank - b.rank);
    node.members = ready.length > 0 ? [] : node.members.filter((cursor) => nodeAt(cursor) !== node);
    node.arrived = [];
    heads.delete(node);
    groups.push(leaving.map((cursor) => cursor.items[cursor.at++] as Item));
    leaving.forEach(arrive);
  }
  return groups;
}
