import { isDeepStrictEqual } from 'node:util';
import { arg, isPlainObject, operation, sh } from '@fig-deploy/core';
import { DEFAULTS_DOMAIN, facts, type PlistValue, plistXml, preferenceFolders } from '@fig-deploy/facts';
import { derivedFrom } from '../derived-secret.ts';
import { flags } from '../flags.ts';
import { operand } from '../packaging/arguments.ts';
import { entryOf } from '../settings.ts';

const nested = arg.custom<Exclude<PlistValue, string | number | boolean>>(
  'object',
  (value) => typeof value === 'object' && isPlist(value),
);

/**
 * Sets or deletes one macOS preference. Its type follows the value's; a list or an object replaces the old one whole.
 *
 * @sampleOnly The test hosts do not run macOS.
 * @example
 * macos.defaults({ domain: 'com.apple.dock', key: 'autohide', value: true });
 */
export const defaults = operation({
  name: 'macos.defaults',
  args: {
    ...DEFAULTS_DOMAIN,
    /** The preference's name. */
    key: operand,
    /** A number, a boolean, a string, or a list or an object of these. */
    value: arg.union(arg.number(), arg.boolean(), arg.string(), nested).optional(),
    /** Write a whole number as a floating-point one. */
    float: arg.boolean().default(false),
    /** Whether the preference should be set. */
    present: arg.boolean().default(true),
  },
  subject: ({ domain, key }) => `${domain} ${key}`,
  check: ({ present, value }) =>
    present && value === undefined ? '`value` is needed, unless `present` is false.' : undefined,
  verify: true,
  touches: ({ domain }) => preferenceFolders(domain),
  async *plan({ domain, currentHost, key, value, float, present }, { host }) {
    const all = await host.getFact(facts.macos.Defaults, { domain, currentHost });
    const before = entryOf(all, key);
    const after = present ? value : undefined;
    // `-float` keeps single precision, so 0.1 is read back as 0.10000000149011612.
    const rounded = typeof after === 'number' && (float || !Number.isInteger(after)) && before === Math.fround(after);
    if (rounded || isDeepStrictEqual(before, after)) return host.noop(`${key} is already as wanted`);
    const words = after === undefined ? ['delete', domain, key] : ['write', domain, key, ...typed(after, float)];
    yield sh`defaults ${flags({ '-currentHost': currentHost })} ${words}`.with({
      label: `${present ? 'set' : 'delete'} ${domain} ${key}`,
      changes: [
        {
          kind: 'attribute',
          subject: domain,
          attribute: key,
          before: JSON.stringify(before),
          after: JSON.stringify(after) ?? 'absent',
        },
      ],
    });
  },
});

function typed(value: PlistValue, float: boolean): string[] {
  if (typeof value === 'object') return [derivedFrom(JSON.stringify(value), plistXml(value))];
  if (typeof value === 'number') return [Number.isInteger(value) && !float ? '-int' : '-float', String(value)];
  return [typeof value === 'boolean' ? '-bool' : '-string', String(value)];
}

function isPlist(value: unknown): boolean {
  if (Array.isArray(value) || isPlainObject(value)) return Object.values(value).every(isPlist);
  return typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
}
