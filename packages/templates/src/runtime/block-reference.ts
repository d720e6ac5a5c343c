import { Undefined } from '../values/undefined.ts';
import { PyObject, type Value } from '../values/value.ts';
import type { Context } from './context.ts';

/** `super`, or `self.name`: a block, which renders when called. */
export function blockReference(context: Context, name: string, depth: number): Value {
  const block = context.blocksNamed(name)[depth];
  if (!block) return new Undefined(() => `There is no ${depth > 0 ? 'parent ' : ''}block named "${name}".`);
  return new BlockReference(
    () => context.render.capture(() => block(context, depth)),
    () => blockReference(context, name, depth + 1),
  );
}

class BlockReference extends PyObject {
  readonly type = 'block';
  override readonly call: () => Value;
  readonly #parent: () => Value;

  constructor(render: () => string, parent: () => Value) {
    super();
    this.call = render;
    this.#parent = parent;
  }

  override attribute(name: string): Value | undefined {
    return name === 'super' ? this.#parent() : undefined;
  }
}

/** `self`. */
export class TemplateReference extends PyObject {
  readonly type = 'template';
  readonly #context: Context;

  constructor(context: Context) {
    super();
    this.#context = context;
  }

  override attribute(name: string): Value {
    return blockReference(this.#context, name, 0);
  }
}
