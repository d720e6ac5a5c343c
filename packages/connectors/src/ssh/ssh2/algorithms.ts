import type { Algorithms } from 'ssh2';
import { SshError } from '../failure.ts';
import type { Settings } from '../settings.ts';

// The cheapest first. Without its native add-on ssh2 computes Poly1305 in WebAssembly, and finite-field groups block.
const OFFERS = {
  kexalgorithms: [
    'curve25519-sha256',
    'curve25519-sha256@libssh.org',
    'ecdh-sha2-nistp256',
    'ecdh-sha2-nistp384',
    'ecdh-sha2-nistp521',
    'diffie-hellman-group14-sha256',
    'diffie-hellman-group16-sha512',
    'diffie-hellman-group-exchange-sha256',
  ],
  ciphers: [
    'aes128-gcm@openssh.com',
    'aes256-gcm@openssh.com',
    'aes128-ctr',
    'aes192-ctr',
    'aes256-ctr',
    'chacha20-poly1305@openssh.com',
  ],
  macs: ['hmac-sha2-256-etm@openssh.com', 'hmac-sha2-512-etm@openssh.com', 'hmac-sha2-256', 'hmac-sha2-512'],
  hostkeyalgorithms: [
    'ssh-ed25519',
    'ecdsa-sha2-nistp256',
    'ecdsa-sha2-nistp384',
    'ecdsa-sha2-nistp521',
    'rsa-sha2-512',
    'rsa-sha2-256',
  ],
};

/** What ssh2 does well and the user's configuration allows. */
export function chooseAlgorithms(settings: Settings, preferredKeyTypes: ReadonlySet<string>): Algorithms {
  function allowed(option: keyof typeof OFFERS): string[] {
    const configured = settings.get(option)?.split(',');
    const names = OFFERS[option].filter((name) => configured?.includes(name) ?? true);
    if (names.length > 0) return names;
    throw new SshError('handshake', settings, `ssh2 has none of the configured ${option}.`, 'unsupported');
  }
  const preferred = (name: string): number => Number(preferredKeyTypes.has(name.replace(/^rsa-.*/, 'ssh-rsa')));
  return {
    kex: allowed('kexalgorithms'),
    cipher: allowed('ciphers'),
    hmac: allowed('macs'),
    serverHostKey: allowed('hostkeyalgorithms').sort((a, b) => preferred(b) - preferred(a)),
    compress: settings.enabled('compression') ? ['zlib@openssh.com', 'none'] : ['none', 'zlib@openssh.com'],
  } as Algorithms;
}
