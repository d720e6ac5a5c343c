import { Library } from '../filters/library.ts';
import { limitedText } from '../limits/sizes.ts';
import type { JinjaOptions } from '../options.ts';
import { Bridge } from '../values/bridge.ts';
import type { Template } from './context.ts';
import type { Dialect } from './dialect.ts';
import type { Module } from './module.ts';

export interface Loader {
  /** Where a template that `from` names may be, in order. */
  candidates(name: string, from: string): string[];
  load(path: string): Template | undefined;
}

/** The state of one render, across all the templates that take part in it. */
export class Render {
  output = '';
  /** Whether the output is one piece of text that the dialect must not convert. */
  verbatim = false;
  readonly bridge = new Bridge();
  readonly dialect: Dialect | undefined;
  readonly library: Library;
  readonly loader: Loader;
  /** Imports without context, which run once. */
  readonly modules = new Map<Template, Module>();
  #pieces = 0;

  constructor(loader: Loader, options: JinjaOptions, dialect?: Dialect) {
    this.dialect = dialect;
    this.loader = loader;
    this.library = new Library(options, this.bridge, dialect);
  }

  write(text: string, verbatim = false): void {
    this.verbatim = this.#pieces++ === 0 && verbatim;
    this.output = limitedText(this.output + text);
  }

  /** Gives what `write` writes, and leaves it out of the output. */
  capture(write: () => unknown): string {
    const before = [this.output, this.#pieces, this.verbatim] as const;
    [this.output, this.#pieces, this.verbatim] = ['', 0, false];
    write();
    const captured = this.output;
    [this.output, this.#pieces, this.verbatim] = before;
    return captured;
  }
}
