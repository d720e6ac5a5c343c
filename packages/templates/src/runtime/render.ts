import { Library } from '../filters/library.ts';
import { limitedText } from '../limits/sizes.ts';
import type { JinjaOptions } from '../options.ts';
import { Bridge } from '../values/bridge.ts';
import type { Template } from './context.ts';
import type { Module } from './module.ts';

export interface Loader {
  /** Where a template that `from` names may be, in order. */
  candidates(name: string, from: string): string[];
  load(path: string): Template | undefined;
}

/** The state of one render, across all the templates that take part in it. */
export class Render {
  output = '';
  readonly bridge = new Bridge();
  readonly library: Library;
  readonly loader: Loader;
  /** Imports without context, which run once. */
  readonly modules = new Map<Template, Module>();

  constructor(loader: Loader, options: JinjaOptions) {
    this.loader = loader;
    this.library = new Library(options, this.bridge);
  }

  write(text: string): void {
    this.output = limitedText(this.output + text);
  }

  /** Gives what `write` writes, and leaves it out of the output. */
  capture(write: () => unknown): string {
    const before = this.output;
    this.output = '';
    write();
    const captured = this.output;
    this.output = before;
    return captured;
  }
}
