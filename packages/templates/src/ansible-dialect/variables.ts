import { UsageError } from '@fig-deploy/core';
import type { Value } from '../values/value.ts';

export type Variable =
  /** As one of Ansible's files has it, expressions and all. Whatever comes of an `encrypted` one is a secret. */
  | { readonly written: unknown; readonly source: string; readonly encrypted?: boolean }
  /** A JavaScript value, whose text is only text. */
  | { readonly given: unknown }
  /** From a file or a host, with nothing in it to be worked out. */
  | { readonly parsed: unknown }
  | { readonly made: Value };

/** The variables of a host, or the members of a dict that is read on demand. */
export interface VariableSource {
  /** Whose they are, for errors and to keep random draws apart. */
  readonly owner: string;
  /** Why they cannot all be listed, if `names` leaves some out. */
  readonly incomplete?: string;
  /** Throws for a name that Ansible would know and we do not. */
  get(name: string): Variable | undefined;
  names(): string[];
}

/** As a `given` value: a dict such as `hostvars`, whose members are worked out only if they are read. */
export class OnDemand {
  readonly [Symbol.toStringTag] = 'OnDemand';
  readonly source: VariableSource;

  constructor(source: VariableSource) {
    this.source = source;
  }
}

/** What the dialect needs of the machine that it runs on. */
export interface Controller {
  /** Where lookups and includes search, in order: the roles, then the playbook's folder. */
  folders(): readonly string[];
  /** A file's text, decrypted if it is in Vault. With `decrypt: false` an encrypted file is an error. */
  read(path: string, options?: { decrypt: boolean }): string;
  /** Called before a lookup makes a file, or draws a password. It may throw to put that off. */
  beforeEffect(what: string): void;
  openVault(text: string): string;
  parseYaml(text: string): unknown;
  parseJson(text: string): unknown;
  markSecret(value: unknown): void;
  /** `ansible_managed`, before `{file}` and the like are filled in. */
  readonly managed: string;
  /** These two stay the same for a run, so that each plan of a step renders the same text. */
  readonly seed: string;
  readonly now: Date;
}

/** A variable cannot be worked out. It passes unchanged through the variables that refer to that one. */
export class VariableError extends UsageError {}

/** `variables` with some names set over them. */
export function overlay(variables: VariableSource, over: ReadonlyMap<string, Variable>): VariableSource {
  return {
    owner: variables.owner,
    incomplete: variables.incomplete,
    get: (name) => over.get(name) ?? variables.get(name),
    names: () => [...new Set([...variables.names(), ...over.keys()])],
  };
}
