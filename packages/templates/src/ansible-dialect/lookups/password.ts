import { randomUUID } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { secret } from '@fig-deploy/core';
import { within } from '../../limits/sizes.ts';
import { fail } from '../../template-error.ts';
import { asText } from '../../values/markup.ts';
import { str } from '../../values/print.ts';
import { type Keywords, listOf, truthy, type Value } from '../../values/value.ts';
import type { Evaluator } from '../evaluator.ts';
import { hashPassword, newSalt } from '../filters/passwords.ts';
import { drawsFor } from '../filters/python-random.ts';
import type { Controller } from '../variables.ts';
import { type Lookup, withHome } from './lookup.ts';

const OPTIONS = ['length', 'chars', 'encrypt', 'ident', 'seed'];
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const DIGITS = '0123456789';
const ALPHABETS = new Map([
  ['ascii_letters', LOWER + LOWER.toUpperCase()],
  ['ascii_lowercase', LOWER],
  ['ascii_uppercase', LOWER.toUpperCase()],
  ['digits', DIGITS],
  ['hexdigits', `${DIGITS}abcdefABCDEF`],
  ['octdigits', '01234567'],
  ['punctuation', '!#$%&()*+,-./:;<=>?@[\\]^_`{|}~'],
]);

interface Stored {
  readonly password: string;
  readonly salt?: string;
  readonly ident?: string;
}

/** A password that is drawn once, and kept in a file on the controller in Ansible's format. */
export const password: Lookup = (terms, options, evaluator) =>
  terms.map((term) => passwordFor(asText(term), options, evaluator));

function passwordFor(term: string, given: Keywords, { session: { controller } }: Evaluator): string {
  const [name = '', ...settings] = term.trim().split(/\s+(?=\w+=)/);
  const options = new Map<string, Value>(given);
  for (const setting of settings) {
    const [, key = '', , value] = /^(\w+)=(["']?)(\S*)\2$/.exec(setting) ?? [];
    options.set(key, value ?? fail(`The password lookup cannot read "${setting}".`));
  }
  for (const key of options.keys()) if (!OPTIONS.includes(key)) fail(`The password lookup has no option "${key}".`);
  controller.beforeEffect('a password lookup');
  const path = resolve(controller.folders().at(-1) ?? '', withHome(name));
  const scheme = truthy(options.get('encrypt') ?? null) ? str(options.get('encrypt') ?? '') : undefined;
  const isKept = path !== '/dev/null';
  const found = isKept && existsSync(path) ? read(path, controller) : undefined;
  let stored: Stored = found ?? { password: draw(options) };
  if (scheme && !stored.salt) stored = { ...stored, salt: newSalt(scheme) };
  if (isKept && stored !== found) stored = keep(path, stored, found !== undefined, controller);
  secret(stored.password);
  if (!scheme) return stored.password;
  const ident = options.get('ident') ?? stored.ident;
  return secret(hashPassword(stored.password, scheme, { salt: stored.salt, ident: ident ? str(ident) : undefined }));
}

function draw(options: Keywords): string {
  const wanted = options.get('chars') ?? ['ascii_letters', 'digits', '.,:-_'];
  // In text, commas separate the sets, and two in a row stand for a comma.
  const sets =
    typeof wanted === 'string'
      ? [...(wanted.includes(',,') ? [','] : []), ...wanted.split(',')]
      : listOf(wanted).map(str);
  if (sets.some((set) => set === 'printable' || set === 'whitespace')) fail('A password cannot hold white space.');
  const characters = [...sets.map((set) => ALPHABETS.get(set) ?? set.replace(/['"]/g, '')).join('')];
  const length = Number(str(options.get('length') ?? 20));
  if (!Number.isInteger(length) || length < 1 || characters.length === 0)
    fail('A password needs a length and some characters to choose from.');
  const seed = options.get('seed') ?? null;
  const below = drawsFor(seed === null ? null : str(seed));
  return Array.from({ length: within('items', length) }, () => characters[below(characters.length)]).join('');
}

function read(path: string, controller: Controller): Stored {
  const [, password = '', salt, ident] =
    /^(.*?)(?: salt=(\S+)(?: ident=(\S+))?)?$/s.exec(controller.read(path, { decrypt: false }).trimEnd()) ?? [];
  return { password, salt, ident };
}

// Written aside and then linked, so that of two runs that race, both end up with the password that is in the file.
function keep(path: string, stored: Stored, exists: boolean, controller: Controller): Stored {
  const aside = `${path}.${randomUUID()}`;
  mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(aside, `${stored.password}${stored.salt ? ` salt=${stored.salt}` : ''}\n`, { mode: 0o600 });
    (exists ? renameSync : linkSync)(aside, path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
  } finally {
    rmSync(aside, { force: true });
  }
  return read(path, controller);
}
