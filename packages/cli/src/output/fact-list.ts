import type { Host } from '@fig-deploy/core';
import { toData, toJson } from './json.ts';
import { abridged, bold, cyan, dim, indented, type Text } from './text.ts';

const LONGEST_VALUE = 200;

interface Reading {
  readonly fact: string;
  readonly args: unknown;
  readonly value: unknown;
}

/** The facts that a plan has read, for `--debug-facts`. */
export class FactList {
  readonly #byHost = new Map<string, Map<string, Reading>>();

  readonly add = (host: Host, fact: string, args: unknown, value: unknown): void => {
    const readings = this.#byHost.get(host.name) ?? new Map<string, Reading>();
    this.#byHost.set(host.name, readings);
    const key = fact + toJson(toData(args));
    if (!readings.has(key)) readings.set(key, { fact, args: toData(args), value: toData(value, sizeOf) });
  };

  of(host: string): Reading[] {
    return [...(this.#byHost.get(host)?.values() ?? [])];
  }

  lines(hosts: readonly Host[], whole: boolean): Text[] {
    const line = ({ fact, args, value }: Reading): Text => {
      const text = toJson(value);
      return [bold(fact), ' ', dim(toJson(args)), ' ', whole ? text : abridged(text, LONGEST_VALUE)];
    };
    return hosts.flatMap(({ name }) => [cyan(name), ...indented(this.of(name).map(line), 2)]);
  }
}

// A file that is edited may hold secrets that this run does not know to mask.
function sizeOf({ length }: Uint8Array): string {
  return `(${length} bytes)`;
}
