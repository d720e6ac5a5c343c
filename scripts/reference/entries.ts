import { isFact, isOperation, type Shape } from '@fig-deploy/core';
import * as library from 'fig-deploy';
import type ts from 'typescript';
import { type Doc, isModule, isOptional, type Source } from './source.ts';

export interface Field {
  readonly name: string;
  readonly type: string;
  readonly required?: boolean;
  readonly defaultValue?: unknown;
  readonly description: string;
}

/** An operation, a fact, or a plain function in a module. */
export interface Entry extends Doc {
  readonly kind: 'operation' | 'fact' | 'function';
  readonly module: string;
  readonly name: string;
  readonly args: readonly Field[];
  readonly idempotent?: boolean | string;
  /** A fact's value, or a function's signature. */
  readonly type?: string;
  /** The interfaces that `type` is made of. */
  readonly interfaces: ReadonlyMap<string, readonly Field[]>;
}

type Modules = Record<string, Record<string, unknown>>;

/** Everything in the built-in modules: types and defaults from the schemas, descriptions from the doc comments. */
export function readEntries(source: Source): Entry[] {
  const exported = source.exportsOfPackage('cli');
  const entriesIn = (symbols: Map<string, ts.Symbol>, values: Modules): Entry[] =>
    [...symbols]
      .filter(([module, symbol]) => module !== 'facts' && isModule(symbol))
      .flatMap(([module, symbol]) =>
        [...source.exportsOf(symbol)].flatMap(([name, member]) => {
          const value = values[module]?.[name];
          return value
            ? { module, name: `${module}.${name}`, ...source.docOf(member), ...describe(source, member, value) }
            : [];
        }),
      );
  return [
    ...entriesIn(exported, library as unknown as Modules),
    ...entriesIn(source.exportsOf(exported.get('facts')), library.facts),
  ];
}

/** A schema's fields, described by the properties of `type`. */
export function fieldsOf(source: Source, shape: Shape, type: ts.Type | undefined): Field[] {
  return Object.entries(shape).map(([name, schema]) => ({
    name,
    type: schema.type,
    required: schema.required,
    defaultValue: schema.defaultValue,
    description: source.docOf(type?.getProperty(name)).text,
  }));
}

function describe(source: Source, symbol: ts.Symbol, value: unknown): Omit<Entry, keyof Doc | 'module' | 'name'> {
  if (isOperation(value)) {
    const args = fieldsOf(source, value.args ?? {}, source.typeArgumentsOf(symbol)[0]);
    return { kind: 'operation', args, idempotent: value.idempotent, interfaces: new Map() };
  }
  if (isFact(value)) {
    const [input, output] = source.typeArgumentsOf(symbol) as [ts.Type, ts.Type];
    return {
      kind: 'fact',
      args: fieldsOf(source, value.args ?? {}, input),
      type: source.print(output),
      interfaces: interfacesOf(source, output),
    };
  }
  return {
    kind: 'function',
    args: [],
    type: source.print(source.checker.getTypeOfSymbol(symbol)),
    interfaces: new Map(),
  };
}

function interfacesOf(source: Source, type: ts.Type): Map<string, Field[]> {
  const fieldOf = (property: ts.Symbol): Field => ({
    name: `${property.name}${isOptional(property) ? '?' : ''}`,
    type: source
      .print(source.checker.getTypeOfSymbol(property))
      .replace(isOptional(property) ? ' | undefined' : '', ''),
    description: source.docOf(property).text,
  });
  return new Map(
    [...source.interfacesIn(type)].map((found) => [found.symbol.name, found.getProperties().map(fieldOf)]),
  );
}
