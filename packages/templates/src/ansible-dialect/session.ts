import { createHash } from 'node:crypto';
import type { JinjaOptions } from '../options.ts';
import { drawingFrom, seededDraws } from '../random.ts';
import { type Syntax, syntaxOf } from '../syntax/syntax.ts';
import type { Templates } from '../templates.ts';
import { chainingUndefined } from '../values/undefined.ts';
import { Evaluator } from './evaluator.ts';
import type { Controller, VariableSource } from './variables.ts';

export interface SessionOptions {
  readonly templates: Templates;
  readonly controller: Controller;
  readonly jinja?: JinjaOptions;
  /** A variable that is one expression keeps that expression's type, where Ansible would make text of a number. */
  readonly keepsTypes?: boolean;
}

/** One or more renders by Ansible's rules. A variable is worked out once in it, so it ends when one may have changed. */
export class Session {
  readonly templates: Templates;
  readonly controller: Controller;
  readonly jinja: JinjaOptions;
  readonly keepsTypes: boolean;
  readonly syntax: Syntax;
  /** The value of `omit`. */
  readonly omit: string;
  /** The texts in the running expression that stay text. A variable hands its own on to whatever reads it. */
  verbatim = new Set<string>();
  readonly #evaluators = new WeakMap<VariableSource, Evaluator>();

  constructor({ templates, controller, jinja = {}, keepsTypes = false }: SessionOptions) {
    this.templates = templates;
    this.controller = controller;
    this.jinja = jinja;
    this.keepsTypes = keepsTypes;
    const { trimBlocks = true, keepTrailingNewline = false } = jinja;
    this.syntax = syntaxOf({ ...jinja, trimBlocks, keepTrailingNewline });
    this.omit = `__omit_place_holder__${createHash('sha1').update(controller.seed).digest('hex')}`;
  }

  evaluatorOf(variables: VariableSource): Evaluator {
    const evaluator = this.#evaluators.get(variables) ?? new Evaluator(this, variables);
    this.#evaluators.set(variables, evaluator);
    return evaluator;
  }

  /** Starts work from outside a render. */
  guarded<T>(source: string, file: string, work: () => T): T {
    return this.templates.guarded(source, file, () => chainingUndefined(true, work));
  }

  /** Does a piece of work with random draws of its own, and gives the texts in it that stay text. */
  apart<T>(purpose: readonly string[], work: () => T): { value: T; verbatim: ReadonlySet<string> } {
    const outer = this.verbatim;
    this.verbatim = new Set();
    try {
      return { value: drawingFrom(seededDraws([this.controller.seed, ...purpose]), work), verbatim: this.verbatim };
    } finally {
      this.verbatim = outer;
    }
  }
}
