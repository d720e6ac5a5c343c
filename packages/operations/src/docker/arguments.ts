import { arg } from '@fig-deploy/core';

export const objectName = arg
  .string()
  .check((name) => /^[a-z\d][\w.-]+$/i.test(name), 'must be two or more letters, digits, _, . or -, such as my-app');

// With its tag, a name such as `db` cannot be taken for the start of some image's id.
export const imageName = arg
  .string()
  .check((name) => /^[\w[][\w.:/@[\]-]*$/.test(name), "must name an image, such as 'nginx:1.27'")
  .transform((name) => (/[:@][^/]*$|^[\da-f]{12,64}$/.test(name) ? name : `${name}:latest`));

/** Names with values, as an object or as `name=value` strings. */
export const pairs = arg
  .union(
    arg.record(arg.union(arg.string(), arg.number(), arg.boolean()).transform(String)),
    arg.list(arg.string()).transform(parsePairs),
  )
  .default({});

export function parsePairs(items: readonly string[]): Record<string, string> {
  return Object.fromEntries(
    items.map((item) => {
      const [name = '', ...value] = item.split('=');
      return [name, value.join('=')];
    }),
  );
}

export function pairList(values: Readonly<Record<string, string>>): string[] {
  return Object.entries(values).map(([name, value]) => `${name}=${value}`);
}

/** The option once for each value. */
export function repeated(option: string, values: string[] | Readonly<Record<string, string>>): string[] {
  return (Array.isArray(values) ? values : pairList(values)).flatMap((value) => [option, value]);
}
