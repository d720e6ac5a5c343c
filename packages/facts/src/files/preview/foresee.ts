import {
  type Area,
  type Effect,
  type Fact,
  type FactContext,
  FactError,
  fact,
  type Host,
  OperationError,
  UnknownError,
} from '@fig-deploy/core';
import { Creator } from '../read/creator.ts';
import type { FileEffect, WrittenEffect } from './effects.ts';
import { newEntry, withAttributes, withBody } from './new-entry.ts';
import { Overlay } from './overlay.ts';
import { View } from './view.ts';

interface Model {
  readonly overlay: Overlay;
  taken: number;
  ready: Promise<void>;
}

// The list of effects only grows, so each is applied once, however many operations ask.
const models = new WeakMap<readonly Effect[], Model>();

/** An answer, and the areas that it follows from. */
interface Seen<Value> {
  readonly value: Value;
  readonly areas: readonly Area[];
}

/**
 * The `derive` of a fact that asks one question of the files as they are, or as they will be. It depends on the paths
 * that the question really led to.
 */
export function throughView<Args extends { readonly path: string }, Value>(
  name: string,
  ask: (args: Args, view: View) => Promise<Value>,
): { derive(args: Args, context: FactContext): Promise<Value> } {
  const see = async (args: Args, view: View): Promise<Seen<Value>> => ({
    value: await ask(args, view),
    areas: view.areas,
  });
  const seen = fact<Seen<Value>, Args>({ name, ...inView(see) });
  return { derive: async (args, { host }) => (await host.getFact(seen as Fact<object, Seen<Value>>, args)).value };
}

/** The same for a fact whose own value says what it follows from. */
export function inView<Args extends { readonly path: string }, Value extends { readonly areas: readonly Area[] }>(
  ask: (args: Args, view: View) => Promise<Value>,
): {
  derive(args: Args, context: FactContext): Promise<Value>;
  predict(args: Args, context: FactContext & { readonly effects: readonly Effect[] }): Promise<Value>;
  dependsOn(args: Args, value: Value | undefined): readonly Area[];
} {
  return {
    derive: (args, { host }) => ask(args, new View(host)),
    predict: async (args, { host, effects }) => ask(args, new View(host, await overlayAfter(effects, host))),
    dependsOn: ({ path }, value) => value?.areas ?? [path.startsWith('/') ? path : '/'],
  };
}

async function overlayAfter(effects: readonly Effect[], host: Host): Promise<Overlay> {
  const model = models.get(effects) ?? { overlay: new Overlay(), taken: 0, ready: Promise.resolve() };
  models.set(effects, model);
  if (model.taken < effects.length) {
    const fresh = effects.slice(model.taken) as FileEffect[];
    model.taken = effects.length;
    model.ready = model.ready.then(async () => {
      for (const effect of fresh) await apply(effect, model.overlay, host);
    });
  }
  await model.ready;
  return model.overlay;
}

async function apply(effect: FileEffect, overlay: Overlay, host: Host): Promise<void> {
  switch (effect.kind) {
    case 'files.create':
    case 'files.update':
    case 'files.flags':
    case 'files.remove':
    case 'files.move':
    case 'files.link':
      return overlay.apply(effect);
    case 'files.written':
    case 'files.directory':
    case 'files.removed':
    case 'files.unknown':
      return applyWritten(effect, new View(host, overlay)).catch((error) => {
        // Whoever asks about a path that cannot be followed meets the same error for themselves.
        if (![UnknownError, FactError, OperationError].some((kind) => error instanceof kind)) throw error;
      });
  }
}

async function applyWritten(effect: WrittenEffect, view: View): Promise<void> {
  const { overlay, host } = view;
  const place = await view.locate({ path: effect.path }, effect.kind !== 'files.removed');
  const { path, entry, missing } = place;
  if (place.obstacle) return;
  if (effect.kind === 'files.removed') return overlay.apply({ kind: 'files.remove', path });
  if (effect.kind === 'files.unknown' && missing.length === 0)
    return overlay.markUnknown(path, effect.reason, effect.inside);

  const body = effect.kind === 'files.written' ? effect.body : undefined;
  const attributes = effect.kind === 'files.unknown' ? {} : effect;
  if (entry) {
    if (!body) return;
    return overlay.apply({
      kind: 'files.update',
      path,
      entry: withBody(withAttributes(entry, attributes, view.umask), body),
      body,
    });
  }
  const around = { account: await host.getFact(Creator), umask: view.umask, parent: place.parent };
  for (const path of missing) overlay.apply({ kind: 'files.create', path, entry: newEntry('directory', around) });
  if (effect.kind === 'files.unknown') return overlay.markUnknown(path, effect.reason);
  const made = body ? withBody(newEntry('file', around, attributes), body) : newEntry('directory', around, attributes);
  overlay.apply({ kind: 'files.create', path, entry: made, body });
}
