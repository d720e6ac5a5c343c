import { type ConnectContext, keyType, knownHostsName, quote, toError } from '@fig-deploy/core';
import { SshError } from './failure.ts';
import { fingerprint, type KnownHost, KnownHostsFile } from './known-hosts.ts';
import type { Settings } from './settings.ts';

const USUAL_TYPE = 'ssh-ed25519';

/** Decides, as OpenSSH would, whether a key is the host's. */
export class HostKeys {
  readonly #settings: Settings;
  readonly #context: ConnectContext;
  readonly #name: string;
  /** OpenSSH also accepts a key that is recorded without the port. */
  readonly #nameWithoutPort: string;

  constructor(settings: Settings, context: ConnectContext) {
    this.#settings = settings;
    this.#context = context;
    const { hostname, port } = settings;
    const alias = settings.get('hostkeyalias');
    this.#nameWithoutPort = (alias ?? hostname).toLowerCase();
    this.#name = alias ? this.#nameWithoutPort : knownHostsName(hostname, port);
  }

  get hasAuthority(): boolean {
    return this.#find(({ marker }) => marker === '@cert-authority', true) !== undefined;
  }

  /** The keys that are revoked for this host, as lines of a public key file. */
  get revokedKeys(): string[] {
    return this.#settings.knownHostsFiles
      .flatMap((path) => this.#file(path).entries)
      .filter(({ marker, matches }) => marker === '@revoked' && (matches(this.#name) || matches(this.#nameWithoutPort)))
      .map(({ type, key }) => `${type} ${key}\n`);
  }

  /** The types of key to ask the server for first: all that are known, since the server may have retired some. */
  get preferredTypes(): ReadonlySet<string> {
    const types = new Set<string>();
    const next = (): KnownHost | undefined =>
      this.#find(({ marker, type }) => !marker && type !== USUAL_TYPE && !types.has(type));
    for (let entry = next(); entry; entry = next()) types.add(entry.type);
    // A hashed name costs an HMAC to compare, so entries of the usual type are searched only if there is a rival.
    if (types.size === 0 || this.#find(({ marker, type }) => !marker && type === USUAL_TYPE)) types.add(USUAL_TYPE);
    return types;
  }

  /** Throws unless the connection may go on. After `changed` it may, but without passwords or forwarding. */
  check(key: Buffer): 'known' | 'new' | 'changed' {
    const { strictness, hostname } = this.#settings;
    const encoded = key.toString('base64');
    const offered = `${keyType(key)} ${fingerprint(key)}`;
    const revoked = this.#find((entry) => entry.marker === '@revoked' && entry.key === encoded, true);
    if (revoked) throw this.#refusal(`its key ${offered} is marked as revoked at ${place(revoked)}.`);

    const same = (entry: KnownHost): boolean => !entry.marker && entry.key === encoded;
    const local = /^(localhost|::1|127(\.\d+){3})$/.test(hostname);
    if (this.#find(same) || (local && this.#settings.enabled('nohostauthenticationforlocalhost'))) return 'known';
    const other = this.#find(({ marker }) => !marker);
    if (other) {
      if (strictness === 'no') return 'changed';
      throw this.#refusal(
        `its key has changed. It offers ${offered}, but ${place(other)} holds another. Someone may be intercepting ` +
          `the connection. If the change is expected, run: ssh-keygen -R ${quote(this.#name)} -f ${quote(other.file)}`,
      );
    }
    if (this.#find(same, true)) return 'known';
    if (this.hasAuthority) {
      throw this.#refusal('known_hosts expects a certificate from it, which only the OpenSSH transport can check.');
    }
    if (strictness !== 'yes') return 'new';
    throw this.#refusal(
      `it is not a known host, and checking is strict. It offers ${offered}. Add its key to ` +
        `${this.#settings.userKnownHostsFiles[0] ?? 'known_hosts'}, or set ssh_strict_host_key_checking to 'accept-new'.`,
    );
  }

  /** Call it only once the server has proved that it holds the key. */
  record(key: Buffer): void {
    const [path] = this.#settings.userKnownHostsFiles;
    if (!path || path === '/dev/null' || this.check(key) !== 'new') return;
    try {
      this.#file(path).add(this.#name, key, this.#settings.enabled('hashknownhosts'));
    } catch (error) {
      this.#context.warn(`The key of ${this.#name} could not be recorded: ${toError(error).message}`);
    }
  }

  /** Call it before OpenSSH may add to the file. */
  prepareToRecord(): void {
    const [path] = this.#settings.userKnownHostsFiles;
    try {
      if (path && this.#settings.strictness !== 'yes') this.#file(path).endLastLine();
    } catch {
      // Then OpenSSH cannot write to it either, and says so.
    }
  }

  #find(wanted: (entry: KnownHost) => boolean, anyPort = false): KnownHost | undefined {
    for (const path of this.#settings.knownHostsFiles) {
      const found = this.#file(path).entries.find(
        (entry) => wanted(entry) && (entry.matches(this.#name) || (anyPort && entry.matches(this.#nameWithoutPort))),
      );
      if (found) return found;
    }
    return undefined;
  }

  #file(path: string): KnownHostsFile {
    return this.#context.shared(`ssh:known-hosts:${path}`, () => new KnownHostsFile(path));
  }

  #refusal(reason: string): SshError {
    return new SshError('host key', this.#settings, reason);
  }
}

function place({ file, line }: KnownHost): string {
  return `${file}:${line}`;
}
