import { createHash } from 'node:crypto';
import { commandSettings } from '../machines/send-commands.ts';
import type { Settings } from '../model/arguments/global.ts';
import { identityOf } from '../model/arguments/identity.ts';
import { labelOf, type Term, type Work } from '../model/commands/command.ts';
import type { PlanNotes } from '../model/facts/reader.ts';
import { Host } from '../model/inventory/host.ts';
import { Inventory } from '../model/inventory/inventory.ts';
import type { Call } from '../model/operations/call.ts';
import { maskSecrets } from '../text/secret.ts';

const MAX_TEXT = 200;

/** A term with its secrets masked, and a hash of all that it stands for. */
export interface SealedTerm {
  readonly text: string;
  readonly hash: string;
  /** It stands for a whole script, whose author gave no terms. Such a script may differ in every plan. */
  readonly whole?: boolean;
}

/** The hashes of the local files that a step may send, by name. */
export type Inputs = ReadonlyMap<string, string>;

export async function inputsOf({ inputs }: PlanNotes): Promise<Inputs> {
  const hashes = new Map<string, string>();
  for (const [name, digest] of inputs ?? []) hashes.set(maskSecrets(name), hashOf(await digest()));
  return hashes;
}

/** What an approval of these commands covers. */
export async function termsOf(works: readonly Work[], settings: Settings, inputs: Inputs): Promise<SealedTerm[]> {
  const sealed: SealedTerm[] = [];
  for (const work of works) {
    const access = hashOf(accessOf(commandSettings(settings, work)));
    const own = await work.options.terms?.();
    for (const { text, detail } of own ?? [wholeCommand(work, inputs)])
      sealed.push({ text: shortened(maskSecrets(text)), hash: hashOf([text, detail, access]), whole: !own });
    // A built-in command's follows from its terms.
    const undo = work.kind === 'shell' && !own && work.options.undo;
    if (undo)
      sealed.push({ text: shortened(maskSecrets(`undo it with ${undo}`)), hash: hashOf([undo, access]), whole: true });
  }
  return sealed;
}

/** A hash of what was asked for, which is all that binds a step whose commands cannot be known. */
export function hashOfCall({ work, given }: Call, settings: Settings): string {
  const what = work.kind === 'operation' ? work.args : work.kind === 'runtime' && work.fn;
  return hashOf([what, accessOf(settings), given.if], `${process.cwd()}/`);
}

// A stream cannot be read without running the command, so the local files that the plan rests on stand in for it.
function wholeCommand(work: Work, inputs: Inputs): Term {
  const body = work.kind === 'shell' ? [work.script, work.options.input] : [];
  return { text: labelOf(work), detail: hashOf([body, inputs]) };
}

// Without passwords, which may be typed anew for each run.
function accessOf(settings: Settings): unknown {
  const { env, chdir, shellExecutable, stdin, precondition, postcondition } = settings;
  const identity = identityOf({ ...settings, sudoPassword: undefined, suPassword: undefined, doasPassword: undefined });
  return [identity, env, chdir, shellExecutable, stdin, precondition, postcondition];
}

function shortened(text: string): string {
  const [first = '', ...rest] = text.trim().split('\n');
  return rest.length === 0 && first.length <= MAX_TEXT ? first : `${first.slice(0, MAX_TEXT)} ...`;
}

/** A hash of any value, which is the same in another process. `base` is left out of strings, as a checkout may move. */
export function hashOf(value: unknown, base?: string): string {
  const hash = createHash('sha256');
  const enclosing = new Set<object>();
  const put = (kind: string, data: string | Uint8Array): void =>
    void hash.update(`${kind} ${data.length} `).update(data);
  function visit(item: unknown): void {
    if (typeof item === 'string') put('text', base && item.startsWith(base) ? item.slice(base.length) : item);
    else if (item instanceof Uint8Array) put('bytes', item);
    else if (item instanceof Date) put('date', String(item.getTime()));
    else if (typeof item !== 'object' || item === null || isNamed(item)) put(typeof item, String(item));
    else if (enclosing.has(item)) put('cycle', '');
    else {
      enclosing.add(item);
      const parts = partsOf(item);
      put('parts', String(parts.length));
      for (const part of parts) visit(part);
      enclosing.delete(item);
    }
  }
  visit(value);
  return hash.digest('base64url');
}

function isNamed(item: object): boolean {
  return [Host, Inventory, RegExp, URL].some((kind) => item instanceof kind);
}

// Getters are passed over: reading one may fail, or have effects.
function partsOf(item: object): unknown[] {
  if (Array.isArray(item) || item instanceof Map || item instanceof Set) return [...item];
  return Object.entries(Object.getOwnPropertyDescriptors(item))
    .filter(([, { value, enumerable }]) => enumerable && value !== undefined)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([key, { value }]) => [key, value]);
}
