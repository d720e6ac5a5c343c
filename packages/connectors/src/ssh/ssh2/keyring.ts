import type { ConnectContext } from '@fig-deploy/core';
import { keyType } from '@fig-deploy/core';
import pLimit from 'p-limit';
import type { ParsedKey, SigningRequestOptions } from 'ssh2';
import type { Questions } from '../questions.ts';
import type { Settings } from '../settings.ts';
import { listAgentKeys } from './agent.ts';
import { parseKey, readKeyFile } from './key-file.ts';
import type { Library } from './library.ts';

const PLAIN_TYPE = /^(ssh-ed25519|ssh-rsa|ecdsa-sha2-nistp\d+)$/;
// An agent's listen queue is short, and a connection beyond it fails at once.
const AGENT_CONNECTIONS = 8;

export interface Signer {
  readonly label: string;
  /** May have to ask for a passphrase. */
  publicKey(): Promise<ParsedKey>;
  /** Called only for a key that the server has said it would accept. */
  sign(data: Buffer, options: SigningRequestOptions): Promise<Buffer>;
}

export interface Keyring {
  /** In the order in which to offer them. */
  readonly signers: Signer[];
  /** Keys that only OpenSSH may be able to use. */
  readonly unusable: string[];
}

interface Sources {
  readonly settings: Settings;
  readonly context: ConnectContext;
  readonly questions: Questions;
  readonly ssh2: Library;
}

/** The keys of the agent and of the identity files. Each file is read, and decrypted, once a run. */
export async function loadKeyring(sources: Sources): Promise<Keyring> {
  const { settings, context, ssh2 } = sources;
  const { inAgent, unusable } = await agentKeys(sources);
  const first: Signer[] = [];
  const last: Signer[] = [];
  for (const path of settings.identityFiles) {
    const file = context.shared(`ssh:key:${path}`, () => readKeyFile(path, ssh2));
    if (file.kind === 'missing') continue;
    const id = file.publicKey?.getPublicSSH().toString('base64') ?? '';
    const held = inAgent.get(id);
    inAgent.delete(id);
    // As in OpenSSH, the agent's keys go before files; but the key that the inventory names goes before all.
    const group = held || path === settings.destination.key ? first : last;
    if (held) group.push({ ...held, label: path });
    else if (file.kind === 'unusable') unusable.push(`${path} (${file.reason})`);
    else {
      const unlock = async (): Promise<ParsedKey> =>
        file.kind === 'plain' ? file.privateKey : decrypt(path, file.content, sources);
      group.push({
        label: path,
        publicKey: async () => file.publicKey ?? unlock(),
        async sign(data, { hash }) {
          const signature: Buffer | Error = (await unlock()).sign(data, hash);
          if (signature instanceof Error) throw signature;
          return signature;
        },
      });
    }
  }
  return { signers: [...first, ...(settings.enabled('identitiesonly') ? [] : inAgent.values()), ...last], unusable };
}

async function agentKeys({
  settings,
  context,
  ssh2,
}: Sources): Promise<{ inAgent: Map<string, Signer>; unusable: string[] }> {
  const inAgent = new Map<string, Signer>();
  const unusable: string[] = [];
  const socket = settings.agentSocket;
  if (!socket) return { inAgent, unusable };
  const { keys, limit } = await context.shared(`ssh:agent:${socket}`, async () => ({
    limit: pLimit(AGENT_CONNECTIONS),
    keys: (await listAgentKeys(socket)).map(({ blob, comment }) => ({
      id: blob.toString('base64'),
      label: `agent key ${comment || keyType(blob)}`,
      key: PLAIN_TYPE.test(keyType(blob)) ? parseKey(blob, ssh2) : undefined,
    })),
  }));
  for (const { id, label, key } of keys) {
    if (!key) {
      unusable.push(`${label} (a certificate or hardware key)`);
      continue;
    }
    const sign: Signer['sign'] = (data, options) =>
      new Promise((resolve, reject) => {
        ssh2
          .createAgent(socket)
          .sign(key, data, options, (error, signature) => (signature ? resolve(signature) : reject(error)));
      });
    inAgent.set(id, { label, publicKey: async () => key, sign: (data, options) => limit(sign, data, options) });
  }
  return { inAgent, unusable };
}

function decrypt(path: string, content: Buffer, { settings, context, questions, ssh2 }: Sources): Promise<ParsedKey> {
  return context.shared(`ssh:decrypted:${JSON.stringify([path, settings.destination.keyPassword])}`, async () => {
    for (let attempt = 0; ; attempt++) {
      const passphrase = await questions.passphrase(path, attempt);
      if (!passphrase) {
        throw new Error(attempt > 0 ? 'wrong passphrase' : 'it is encrypted: set ssh_key_password, or use ssh-add');
      }
      const key = parseKey(content, ssh2, passphrase);
      if (key) return key;
    }
  });
}
