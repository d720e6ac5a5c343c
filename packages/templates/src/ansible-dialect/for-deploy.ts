import { type Data, isPlainObject } from '@fig-deploy/core';
import { Bridge } from '../values/bridge.ts';
import { Dict } from '../values/dict.ts';
import type { Value } from '../values/value.ts';
import { untyped } from '../written/exact.ts';
import { YamlDate } from './dates.ts';
import type { Evaluator } from './evaluator.ts';

/**
 * A written value as a deploy sees it. Text that is one expression keeps that expression's type, so that a port is a
 * number, and whatever is `omit` is left out.
 */
export function forDeploy(written: unknown, evaluator: Evaluator): unknown {
  if (typeof written === 'string') {
    const value = evaluator.expand(written, { keepsTypes: true });
    return value === evaluator.session.omit ? undefined : plainValue(value);
  }
  if (Array.isArray(written))
    return written.map((item) => forDeploy(item, evaluator)).filter((item) => item !== undefined);
  if (!isPlainObject(written)) return untyped(written);
  const tagged = evaluator.tagged(written);
  if (tagged !== undefined) return tagged;
  const entries = Object.entries(written as Data).map(([key, item]) => [key, forDeploy(item, evaluator)]);
  return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
}

/** As a parsed file would have it: keys, dates and integers beyond 2^53 are text. */
export function plainValue(value: Value): unknown {
  if (Array.isArray(value)) return value.map(plainValue);
  if (value instanceof Dict)
    return Object.fromEntries(
      Array.from(value.entries(), ([key, item]) => [String(plainValue(key)), plainValue(item)]),
    );
  if (value instanceof YamlDate) return value.text;
  return typeof value === 'bigint' ? String(value) : new Bridge().release(value);
}
