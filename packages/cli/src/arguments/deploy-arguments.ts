import { arg, type Data, type DeployArgument, isRequired, namedSecret, UsageError } from '@fig-deploy/core';
import { type Flag, type FlagTable, fromText, toggle } from './flag.ts';
import type { CommandLine } from './parse.ts';

export type Specs = Readonly<Record<string, DeployArgument>>;

const SCHEMAS = { string: arg.string(), number: arg.number(), boolean: arg.boolean(), secret: arg.secret() };

/** `dbName` is `--db-name`, and a boolean also has `--no-db-name`. */
export function deployFlags(specs: Specs): FlagTable {
  return Object.fromEntries(
    Object.entries(specs).flatMap(([key, spec]): [string, Flag][] => {
      if (spec.positional) return [];
      const name = optionName(key);
      const description = describeArgument(key, spec);
      if (spec.type !== 'boolean') return [[name, { description, value: spec.type, read: (given) => given }]];
      return [
        [name, toggle(description)],
        [`no-${name}`, toggle(spec.default || isRequired(spec) ? `The opposite of --${name}` : '')],
      ];
    }),
  );
}

export function positionals(specs: Specs): [string, DeployArgument][] {
  return Object.entries(specs).filter(([, spec]) => spec.positional);
}

export function describeArgument(key: string, spec: DeployArgument): string {
  const notes = [
    spec.choices && `one of ${spec.choices.join(', ')}`,
    spec.default !== undefined && spec.type !== 'secret' && `default: ${spec.default}`,
    isRequired(spec) && !spec.positional && 'required',
    spec.type === 'secret' && `or set ${variableName(key)}`,
  ].filter(Boolean);
  return [spec.description, notes.length > 0 && `(${notes.join('; ')})`].filter(Boolean).join(' ');
}

/** A deploy's arguments from the command line. A secret may also come from the environment, or else from `ask`. */
export async function readDeployArguments(
  owner: string,
  specs: Specs,
  { words, options }: Pick<CommandLine, 'words' | 'options'>,
  ask: (question: string) => Promise<string | undefined>,
): Promise<Data> {
  const order = positionals(specs).map(([key]) => key);
  const values: Data = {};
  for (const [key, spec] of Object.entries(specs)) {
    const name = optionName(key);
    const subject = spec.positional ? `<${name}>` : `--${name}`;
    let text = spec.positional ? words[order.indexOf(key)] : optionText(name, spec, options);
    if (spec.type === 'secret') {
      text ??=
        process.env[variableName(key)] || (isRequired(spec) ? await ask(`${spec.description ?? key}:`) : undefined);
    }
    if (text === undefined) {
      if (isRequired(spec)) throw new UsageError(`${owner} needs ${subject}. Add --help to see its arguments.`);
      continue;
    }
    const value = fromText<unknown>(
      SCHEMAS[spec.type],
      spec.type === 'secret' ? namedSecret(text, subject) : text,
      subject,
    );
    const choices: readonly unknown[] | undefined = spec.choices;
    if (choices && !choices.includes(value))
      throw new UsageError(`${subject} must be one of ${choices.join(', ')}, not "${text}".`);
    values[key] = value;
  }
  return values;
}

export function optionName(key: string): string {
  return key
    .replace(/([a-z\d])([A-Z])/g, '$1-$2')
    .replaceAll('_', '-')
    .toLowerCase();
}

function optionText(name: string, spec: DeployArgument, options: CommandLine['options']): string | undefined {
  const given = options.get(name) ?? [];
  if (spec.type === 'boolean') {
    const negated = options.has(`no-${name}`);
    if (negated && given.length > 0) throw new UsageError(`--${name} and --no-${name} exclude each other.`);
    return negated || given.length > 0 ? String(!negated) : undefined;
  }
  if (given.length > 1) throw new UsageError(`--${name} can be given only once.`);
  return given[0];
}

function variableName(key: string): string {
  return `FIG_DEPLOY_ARG_${optionName(key).replaceAll('-', '_').toUpperCase()}`;
}
