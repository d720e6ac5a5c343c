import { arg, type OutputOf, operation, type Plan } from '@fig-deploy/core';
import { maskLogins, parseSourceLine, parseSourceStanzas } from '@fig-deploy/facts';
import { file } from '../files/file.ts';
import { put } from '../files/put.ts';
import { sourceSubject } from '../packaging/arguments.ts';
import { resolveClashes } from './clashes.ts';
import { addSourceLine, removeSourceLine } from './source-line.ts';
import { changingSources } from './update.ts';

const words = arg
  .list(
    arg
      .string()
      .transform(maskLogins)
      .check((word) => /^[^\s\p{Cc}]+$/u.test(word), 'must be one word'),
  )
  .optional();

const STANZA = {
  /** For a deb822 source, in place of `src`: the repository's URLs. */
  uris: words,
  /** With `uris`: the suites, such as `bookworm`, or a path that ends in `/` for a flat repository. */
  suites: words,
  /** With `uris`: the components, such as `main`. A flat repository has none. */
  components: words,
  /** With `uris`: `deb`, which is the default, `deb-src`, or both. */
  types: arg.list(arg.oneOf('deb', 'deb-src')).optional(),
  /** With `uris`: the architectures to fetch lists for. */
  architectures: words,
  /** With `uris`: the path of the keyring file that signs the repository, or an armored key. */
  signedBy: arg.name().optional(),
  /** With `uris`: more fields, such as `{ Trusted: 'yes' }`. */
  options: arg
    .record(arg.string())
    .check(
      (fields) => Object.keys(fields).every((name) => /^\w[\w-]*$/.test(name)),
      'must have field names as its keys',
    )
    .optional(),
};

/**
 * Adds or removes an apt repository: a one-line source, or a deb822 file that the operation owns. A one-line source is
 * not added if apt has it in any file, and replaces one that differs only in its options or has fewer components.
 * apt stops working if two sources give one suite different keys, so other lines for it are removed or given the new
 * key. Another deb822 file that disagrees is an error.
 *
 * @example
 * apt.repo({ src: 'deb [signed-by=/etc/apt/keyrings/example.gpg] https://example.com/apt stable main', filename: 'example' });
 * apt.repo({ filename: 'example', uris: 'https://example.com/apt', suites: 'stable', components: 'main', signedBy: '/etc/apt/keyrings/example.gpg' });
 */
export const repo = operation({
  name: 'apt.repo',
  args: {
    /** A one-line source, such as `deb https://example.com/apt stable main`, or the text of a deb822 file. */
    src: arg
      .name()
      .transform((text) => maskLogins(text.trim()))
      .optional(),
    /** Whether apt should have the source. With `false` and only a `filename`, that file is removed. */
    present: arg.boolean().default(true),
    /** The file's name in `/etc/apt/sources.list.d`, without `.list` or `.sources`. A one-line source goes in `/etc/apt/sources.list` by default. */
    filename: arg
      .string()
      .check(
        (name) => /^\w[\w.-]*$/.test(name),
        'must have only letters, digits, "_", "-" and ".", or apt ignores the file',
      )
      .transform((name) => name.replace(/\.(list|sources)$/, ''))
      .optional(),
    ...STANZA,
  },
  touches: ['/etc/apt'],
  verify: true,
  subject: ({ filename, src }) => filename ?? sourceSubject({ src }),
  check({ src, present, filename, ...fields }) {
    if (src && Object.values(fields).some(Boolean))
      return 'give either `src`, or `uris` and the fields that go with it.';
    const oneLine = src && !src.includes('\n') && parseSourceLine(src);
    const sources = oneLine ? [oneLine] : parseSourceStanzas(src ?? stanzaOf(fields));
    if (sources.length === 0 && (src || present) && !/^Enabled:/im.test(src ?? stanzaOf(fields)))
      return "give `src`, such as 'deb https://example.com/apt stable main', or `uris` and `suites`.";
    // One malformed source would break every later use of apt.
    if (sources.some(({ distribution, components }) => distribution.endsWith('/') === components.length > 0))
      return 'a suite needs components, such as `main`, unless it is a path that ends in `/`, which takes none.';
    return oneLine || filename ? undefined : 'a deb822 source needs a `filename`.';
  },
  plan({ src, present, filename, ...fields }, { host }) {
    const base = filename && `/etc/apt/sources.list.d/${filename}`;
    const oneLine = src && parseSourceLine(src);
    async function* edit(): Plan {
      if (oneLine)
        yield* present ? addSourceLine(host, src, oneLine, base && `${base}.list`) : removeSourceLine(host, oneLine);
      else if (present) {
        const [content, dest] = [`${src ?? stanzaOf(fields)}\n`, `${base}.sources`];
        yield* resolveClashes(host, parseSourceStanzas(content), dest);
        yield* put.plan({ content, dest });
      } else {
        yield* file.plan({ path: `${base}.sources`, present: false });
        if (!src && !fields.uris) yield* file.plan({ path: `${base}.list`, present: false });
      }
    }
    return changingSources(edit());
  },
});

function stanzaOf({
  types = ['deb'],
  uris,
  suites,
  components,
  architectures,
  signedBy,
  options,
}: OutputOf<typeof STANZA>): string {
  const lists = { Types: types, URIs: uris, Suites: suites, Components: components, Architectures: architectures };
  const fields = [
    ...Object.entries(lists).map(([name, list]) => [name, list?.join(' ')]),
    ...Object.entries({ 'Signed-By': signedBy, ...options }),
  ];
  // A value's further lines are indented, and an empty one is a dot.
  const fold = (value: string): string =>
    value
      .trim()
      .split(/\r?\n/)
      .map((line) => line.trim() || '.')
      .join('\n ');
  return fields.flatMap(([name, value]) => (value ? `${name}: ${fold(value)}` : [])).join('\n');
}
