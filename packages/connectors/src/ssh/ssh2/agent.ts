import { connect } from 'node:net';

const REQUEST_IDENTITIES = Buffer.from([0, 0, 0, 1, 11]);
const IDENTITIES_ANSWER = 12;
const TIMEOUT_MS = 30_000;

export interface AgentKey {
  readonly blob: Buffer;
  readonly comment: string;
}

/**
 * The keys in an agent; none if it does not answer. ssh2's own client hides certificates and FIDO keys, whose presence
 * tells that OpenSSH could do better.
 */
export async function listAgentKeys(socketPath: string): Promise<AgentKey[]> {
  const socket = connect(socketPath).setTimeout(TIMEOUT_MS, () => socket.destroy());
  socket.write(REQUEST_IDENTITIES);
  let reply = Buffer.alloc(0);
  try {
    for await (const chunk of socket) {
      reply = Buffer.concat([reply, chunk]);
      if (reply.length >= 4 && reply.length >= 4 + reply.readUInt32BE(0)) break;
    }
    if (reply[4] !== IDENTITIES_ANSWER) return [];
    const next = stringReader(reply, 9);
    return Array.from({ length: reply.readUInt32BE(5) }, () => ({ blob: next(), comment: next().toString() }));
  } catch {
    return [];
  }
}

/** Reads SSH's length-prefixed strings, one for each call. */
export function stringReader(bytes: Buffer, start: number): () => Buffer {
  let offset = start;
  return () => {
    const from = offset + 4;
    offset = from + bytes.readUInt32BE(offset);
    return bytes.subarray(from, offset);
  };
}
