import { posix } from 'node:path';

export type Step =
  | { op: 'put' | 'line'; path: string; text: string }
  | { op: 'file' | 'directory' | 'permissions'; path: string; mode: string }
  | { op: 'link' | 'rename'; path: string; other: string }
  | { op: 'remove'; path: string };

/**
 * What the operations should do, over a tree in the form of `describeTree`. Link targets are paths from the root, which
 * the test puts before them.
 */
export class Model {
  tree: Record<string, string> = {};

  apply(step: Step): 'changed' | 'unchanged' | 'failed' {
    const before = { ...this.tree };
    try {
      this.#apply(step);
    } catch {
      this.tree = before;
      return 'failed';
    }
    const names = Object.keys({ ...before, ...this.tree });
    return names.some((name) => before[name] !== this.tree[name]) ? 'changed' : 'unchanged';
  }

  #apply(step: Step) {
    const follows = !['link', 'rename', 'remove'].includes(step.op);
    const path = this.#resolve(step.path, follows);
    const old = this.tree[path];
    const type = typeOf(old);
    const [mode, text] = old === undefined ? ['644', ''] : [old.slice(0, 3), old.slice(4)];
    switch (step.op) {
      case 'put':
      case 'line': {
        need(type !== 'directory');
        const ended = text === '' || text.endsWith('\n') ? text : `${text}\n`;
        const lined = text.split('\n').includes(step.text) ? text : `${ended}${step.text}\n`;
        return this.#make(path, `${mode} ${step.op === 'put' ? step.text : lined}`);
      }
      case 'file':
      case 'directory':
        need(type ? type === step.op : typeOf(this.tree[this.#resolve(step.path, false)]) !== 'link');
        return this.#make(path, step.op === 'file' ? `${step.mode} ${text}` : `${step.mode}/`);
      case 'permissions':
        need(type);
        for (const name of this.#under(path)) this.tree[name] = this.tree[name]?.replace(/^\d+/, step.mode) as string;
        return;
      case 'link':
        need(!type || type === 'link');
        return this.#make(path, `-> ${step.other}`);
      case 'remove':
        for (const name of this.#under(path)) delete this.tree[name];
        return;
      case 'rename':
        return this.#rename(path, this.#resolve(step.other, false));
    }
  }

  #rename(from: string, to: string) {
    if (to in this.tree && (from === to || !(from in this.tree))) return;
    need(from in this.tree && !(to in this.tree) && !to.startsWith(`${from}/`));
    for (const name of this.#under(from)) {
      this.#make(to + name.slice(from.length), this.tree[name] as string);
      delete this.tree[name];
    }
  }

  #make(path: string, description: string) {
    for (let parent = posix.dirname(path); parent !== '.'; parent = posix.dirname(parent)) {
      this.tree[parent] ??= '755/';
      need(typeOf(this.tree[parent]) === 'directory');
    }
    this.tree[path] = description;
  }

  #under(path: string) {
    return Object.keys(this.tree)
      .filter((name) => `${name}/`.startsWith(`${path}/`))
      .sort();
  }

  #resolve(path: string, follow: boolean, hops = 0): string {
    need(hops <= 40);
    const names = path.split('/');
    for (let length = 1; length < names.length + Number(follow); length++) {
      const found = this.tree[names.slice(0, length).join('/')];
      if (typeOf(found) === 'link')
        return this.#resolve([found?.slice(3), ...names.slice(length)].join('/'), follow, hops + 1);
    }
    return path;
  }
}

function typeOf(description: string | undefined) {
  return description && (description.startsWith('->') ? 'link' : description[3] === '/' ? 'directory' : 'file');
}

function need(condition: unknown) {
  if (!condition) throw new Error('refused');
}
