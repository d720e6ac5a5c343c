import type { SourceLocation } from '@fig-deploy/core';
import type { Block } from '../runtime/context.ts';
import type { Scope } from '../runtime/scope.ts';
import type { Body } from '../syntax/nodes.ts';
import type { Value } from '../values/value.ts';

// A template compiles to closures.

export type Evaluate = (scope: Scope) => Value;

/** Writes to the render's output, and says when the enclosing loop must jump. */
export type Execute = (scope: Scope) => 'break' | 'continue' | undefined;

/** What is known about the place in a template that is being compiled. */
export interface Site {
  readonly file: string;
  /** Collects the template's blocks. */
  readonly blocks: Map<string, Block>;
  /** Collects the filters and tests that must exist even if they never run. */
  readonly needs: { kind: 'filter' | 'test'; name: string; location: SourceLocation }[];
  /** The names that this scope and the outer ones mention. */
  readonly names: ReadonlySet<string>;
  /** Assignments are exported and `extends` is allowed. */
  readonly topLevel: boolean;
  /** Text is dropped once the template has extended another. */
  readonly yieldsToParent: boolean;
  readonly conditional: boolean;
  readonly inLoop: boolean;
  /** Compiles statements, so that the modules for each kind need not import each other. */
  readonly compile: (body: Body, site: Site) => Execute;
}

export function locationOf(node: { lineno: number }, site: Site): SourceLocation {
  return { file: site.file, line: node.lineno };
}
