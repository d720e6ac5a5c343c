import { homedir } from 'node:os';
import { dirname, resolve } from 'node:path';
import { type Data, type Host, type Inventory, isPlainObject, secret, toError, UsageError } from '@fig-deploy/core';
import { isEncrypted, openVault } from '@fig-deploy/encryption';
import type { Templates } from '@fig-deploy/templates';
import { decode, readBytesNow } from '../read-file.ts';
import { isEncryptedSource, markSecret } from '../secret-values.ts';

const JINJA = /\{[{%#]/;
const ONE_EXPRESSION = /^\{\{[-+]?((?:(?!\{\{|\}\}).)*?)-?\}\}$/s;

/** Works out the values that Ansible would at the time of use: Jinja expressions, `!vault` and `!unsafe`. */
export class Variables {
  readonly #inventory: Inventory;
  readonly #sources: ReadonlySet<string>;
  readonly #files: ReadonlyMap<string, string>;
  readonly #scopes = new Map<Host, Data>();
  readonly #pending = new WeakMap<object, boolean>();
  readonly #opened = new Map<string, string>();
  #templates?: Templates;
  #shared?: Data;

  /** Only values from `sources` are Ansible's. `files` says which inventory file names each host. */
  constructor(inventory: Inventory, sources: ReadonlySet<string>, files: ReadonlyMap<string, string>) {
    this.#inventory = inventory;
    this.#sources = sources;
    this.#files = files;
  }

  /** A host's values that differ from what is written. One that cannot be worked out is given as its error. */
  async resolve(
    host: Host,
    wanted = (_key: string) => true,
  ): Promise<{ key: string; value: unknown; source: string }[]> {
    const written = Object.entries(this.#inventory.dataSources(host.name));
    const pending = written.filter(
      ([key, source]) => wanted(key) && this.#sources.has(source) && this.#isPending(host.data[key]),
    );
    if (pending.length > 0) this.#templates ??= new (await import('@fig-deploy/templates')).Templates(() => undefined);
    return pending.map(([key, source]) => {
      try {
        return { key, source, value: this.#scopeOf(host)[key] };
      } catch (error) {
        return { key, source, value: error };
      }
    });
  }

  /** Whether `resolve` gives this value. */
  isWorkedOut(host: Host, key: string): boolean {
    return this.#sources.has(this.#inventory.dataSources(host.name)[key] ?? '') && this.#isPending(host.data[key]);
  }

  // Getters, so that a variable is worked out only when another needs it, in whatever order they are written.
  #scopeOf(host: Host): Data {
    const known = this.#scopes.get(host);
    if (known) return known;
    const scope = this.#magic(host);
    this.#scopes.set(host, scope);
    for (const [key, source] of Object.entries(this.#inventory.dataSources(host.name))) {
      const written = host.data[key];
      const get = this.#sources.has(source) && this.#isPending(written) ? this.#lazy(host, key, source) : () => written;
      Object.defineProperty(scope, key, { get, enumerable: true });
    }
    return scope;
  }

  #lazy(host: Host, key: string, source: string): () => unknown {
    let state: { value: unknown } | { error: UsageError } | undefined;
    const failure = (cause: string): { error: UsageError } => ({
      error: new UnresolvedError(`${source}: ${key} of ${host.name} cannot be worked out. ${cause}`),
    });
    return () => {
      if (!state) {
        state = failure('It refers to itself.');
        try {
          state = { value: this.#evaluate(host.data[key], this.#scopeOf(host)) };
          if (isEncryptedSource(source)) markSecret(state.value);
        } catch (error) {
          const { cause, message } = toError(error);
          state = cause instanceof UnresolvedError ? { error: cause } : failure(explain(message, source));
        }
      }
      if ('error' in state) throw state.error;
      return state.value;
    };
  }

  #evaluate(value: unknown, scope: Data): unknown {
    if (!this.#isPending(value)) return value;
    if (typeof value === 'string') return this.#render(value, scope);
    if (Array.isArray(value))
      return value.map((item) => this.#evaluate(item, scope)).filter((item) => item !== undefined);
    const map = value as Data;
    if (typeof map.__ansible_unsafe === 'string') return map.__ansible_unsafe;
    if (typeof map.__ansible_vault === 'string') return this.#open(map.__ansible_vault, 'the value');
    const entries = Object.entries(map).map(([key, item]) => [key, this.#evaluate(item, scope)]);
    return Object.fromEntries(entries.filter(([, item]) => item !== undefined));
  }

  // A value that is one expression keeps that expression's type.
  #render(text: string, scope: Data): unknown {
    const expression = ONE_EXPRESSION.exec(text)?.[1];
    let kept: unknown;
    const keep = (value: unknown): string => {
      kept = value;
      return '';
    };
    const template = expression === undefined ? text : `{{ (${expression}) | _keep }}`;
    const options = { trimBlocks: true, filters: { _keep: keep } };
    const rendered = this.#templates?.renderString(template, 'the value', scope, options);
    return expression === undefined ? rendered : kept;
  }

  #lookup(plugin: unknown, [term, ...more]: unknown[]): string {
    const name = String(plugin).replace('ansible.builtin.', '');
    if (typeof term !== 'string' || more.length > 0 || (name !== 'env' && name !== 'file')) {
      throw new UsageError(
        `lookup('${name}', ...) is not supported: only lookup('env', name) and lookup('file', path) are.`,
      );
    }
    if (name === 'env') return process.env[term] ?? '';
    const path = term.replace(/^~(?=\/)/, homedir());
    const bytes = readBytesNow(path);
    // Ansible opens a Vault file here. An expression cannot wait for age, so such a file is refused.
    return (isEncrypted(bytes) ? this.#open(bytes.toString(), path) : decode(bytes, path)).trimEnd();
  }

  #open(vault: string, what: string): string {
    const text = this.#opened.get(vault) ?? secret(openVault(vault, what).toString());
    this.#opened.set(vault, text);
    return text;
  }

  #isPending(value: unknown): boolean {
    if (typeof value === 'string') return JINJA.test(value);
    if (!Array.isArray(value) && !isPlainObject(value)) return false;
    const pending =
      this.#pending.get(value) ??
      ('__ansible_vault' in value ||
        '__ansible_unsafe' in value ||
        Object.values(value).some((item) => this.#isPending(item)));
    this.#pending.set(value, pending);
    return pending;
  }

  #magic(host: Host): Data {
    const file = resolve(this.#files.get(host.name) ?? 'inventory');
    this.#shared ??= this.#everyone();
    const scope = {
      inventory_hostname: host.name,
      inventory_hostname_short: /^[\d.]+$/.test(host.name) ? host.name : host.name.split('.')[0],
      inventory_file: file,
      inventory_dir: dirname(file),
      group_names: host.groups.filter((name) => name !== 'all').sort(),
      ansible_host: host.name,
      lookup: (plugin: unknown, ...terms: unknown[]) => this.#lookup(plugin, terms),
      ...this.#shared,
    };
    // Left undefined, these would let `| default(...)` choose a value that Ansible would not.
    for (const name of FACTS) Object.defineProperty(scope, name, { get: () => refuseFact(name), configurable: true });
    return scope;
  }

  #everyone(): Data {
    const hostvars = {};
    for (const host of this.#inventory) {
      Object.defineProperty(hostvars, host.name, { get: () => this.#scopeOf(host), enumerable: true });
    }
    const groups = Object.entries(this.#inventory.groups).map(([name, hosts]) => [name, hosts.map(String)]);
    return { hostvars, groups: Object.fromEntries(groups) };
  }
}

/** Passes unchanged through the variables that refer to the one that it is about. */
class UnresolvedError extends UsageError {}

const FACTS = [
  'facts',
  'hostname',
  'fqdn',
  'default_ipv4',
  'default_ipv6',
  'distribution',
  'distribution_release',
  'distribution_version',
  'distribution_major_version',
  'os_family',
  'architecture',
  'processor_vcpus',
  'memtotal_mb',
  'env',
].map((name) => `ansible_${name}`);

function refuseFact(name: string): never {
  throw new UsageError(`${name} is a gathered fact, which an inventory does not have. Use host.getFact in the deploy.`);
}

function explain(message: string, source: string): string {
  return isEncryptedSource(source) ? 'The cause is withheld, as it may quote the encrypted text.' : message;
}
