import { isFact, isOperation, type Shape } from '@fig-deploy/core';
import * as library from 'fig-deploy';
import ts from 'typescript';
import { type Doc, isModule, isOptional, ownProperties, type Source, takesGlobals } from './source.ts';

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
  return { kind: 'function', args: [], ...signatureOf(source, source.checker.getTypeOfSymbol(symbol)) };
}

// Printed as it is, a function that takes the global arguments would list them all.
function signatureOf(source: Source, type: ts.Type): Pick<Entry, 'type' | 'interfaces'> {
  const [call] = type.getCallSignatures();
  const input = call?.parameters[0] && source.checker.getTypeOfSymbol(call.parameters[0]);
  if (!input || !takesGlobals(input)) return { type: source.print(type), interfaces: new Map() };
  const own = ownProperties(input);
  const fields = own.map((property) => fieldOf(source, property)).map((field) => `${field.name}: ${field.type}`);
  return {
    type: `(args: { ${fields.join('; ')} } & GlobalArguments) => ${source.print(call.getReturnType())}`,
    interfaces: new Map(own.flatMap((property) => [...interfacesOf(source, source.checker.getTypeOfSymbol(property))])),
  };
}

function interfacesOf(source: Source, type: ts.Type): Map<string, Field[]> {
  return new Map(
    [...source.interfacesIn(type)].map((found) => [
      found.symbol.name,
      ownProperties(found).map((property) => fieldOf(source, property)),
    ]),
  );
}

function fieldOf(source: Source, property: ts.Symbol): Field {
  const type = source.checker.getTypeOfSymbol(property);
  const optional = isOptional(property);
  // As written, since `| undefined` would keep an alias from being spelled out.
  const written = property.declarations?.find(ts.isPropertySignature)?.type;
  const printed = source.print(optional && written ? source.checker.getTypeFromTypeNode(written) : type);
  return {
    name: `${property.name}${optional ? '?' : ''}`,
    type: optional ? printed.replace(' | undefined', '') : printed,
    description: source.docOf(property).text,
  };
}
