import type { Value } from '../values/value.ts';
import { GLOBALS } from './globals.ts';
import type { Render } from './render.ts';

/** Writes a block to the render's output. `depth` is its place among the blocks of that name, most derived first. */
export type Block = (context: Context, depth: number) => void;

export interface Template {
  readonly file: string;
  readonly blocks: ReadonlyMap<string, Block>;
  /** Writes the template's own top level to the render's output. */
  readonly root: (context: Context) => void;
  /** If the template is one `{{ }}` and nothing else: its value, in place of its text. */
  readonly lone?: (context: Context) => { value: Value; direct: boolean };
}

/** What a template's names refer to, unless it assigns them. */
export interface Variables {
  get(name: string): Value | undefined;
  names(): string[];
}

/** The data of a template that is imported or included without context. */
export const NO_DATA: Variables = { get: () => undefined, names: () => [] };

/** What a template shares with those that it extends: the data, top-level assignments and blocks. */
export class Context {
  readonly render: Render;
  /** The names that an import of this template offers. */
  readonly exported = new Map<string, Value>();
  /** The template that the running one has asked to extend. */
  parent: Template | undefined;
  readonly #variables: Variables;
  readonly #converts: boolean;
  readonly #assigned: Map<string, Value>;
  readonly #blocks: Map<string, Block[]>;

  constructor(
    render: Render,
    variables: Variables,
    assigned = new Map<string, Value>(),
    blocks = new Map<string, Block[]>(),
  ) {
    this.render = render;
    this.#variables = variables;
    this.#converts = render.dialect?.converts ?? false;
    this.#assigned = assigned;
    this.#blocks = blocks;
  }

  /** A context for another template, which sees this one's data and the given names. */
  forInclude(visible: Map<string, Value>): Context {
    return new Context(this.render, this.#variables, visible);
  }

  forScopedBlock(visible: Map<string, Value>): Context {
    return new Context(this.render, this.#variables, visible, this.#blocks);
  }

  run(template: Template): void {
    this.#addBlocks(template);
    this.#runFrom(template);
  }

  extend(parent: Template): void {
    this.parent = parent;
    this.#addBlocks(parent);
  }

  blocksNamed(name: string): readonly Block[] {
    return this.#blocks.get(name) ?? [];
  }

  get(name: string): Value | undefined {
    const assigned = this.#assigned.get(name);
    if (assigned !== undefined) return assigned;
    const given = this.#variables.get(name);
    return given === undefined ? (this.render.dialect?.global(name, this) ?? GLOBALS.get(name)) : given;
  }

  /** What a macro or a `set` block gives for the text that `write` writes. */
  capture(write: () => unknown): Value {
    const { render } = this;
    let verbatim = false;
    const text = render.capture(() => {
      write();
      verbatim = render.verbatim;
    });
    return this.#converts && render.dialect && !verbatim ? render.dialect.convert(text) : text;
  }

  /** Records a top-level assignment. Imported names and those that start with an underscore are not exported. */
  publish(name: string, value: Value, imported: boolean): void {
    this.#assigned.set(name, value);
    if (imported || name.startsWith('_')) this.exported.delete(name);
    else this.exported.set(name, value);
  }

  snapshot(): Map<string, Value> {
    return new Map(this.#assigned);
  }

  get hasData(): boolean {
    return this.#variables !== NO_DATA;
  }

  givenNames(): string[] {
    return this.#variables.names();
  }

  // Recursive, so that templates that extend each other overflow the stack instead of running for ever.
  #runFrom(template: Template): void {
    this.parent = undefined;
    template.root(this);
    if (this.parent) this.#runFrom(this.parent);
  }

  #addBlocks(template: Template): void {
    for (const [name, block] of template.blocks) this.#blocks.set(name, [...this.blocksNamed(name), block]);
  }
}
