import { Duplex } from 'node:stream';
import type { Pipe, PipeOptions } from '../transport.ts';

/** One authenticated SSH connection. */
export interface Link {
  readonly alive: boolean;
  /** Gives `full` when the server allows no more sessions on this connection. */
  open(commandLine: string, options: PipeOptions): Promise<Pipe | 'full'>;
  /** A TCP connection from the host to another. */
  forward(hostname: string, port: number): Promise<Tunnel>;
  close(): void;
}

export interface Tunnel {
  readonly stream: Duplex;
  /** What the program that carries the tunnel has complained of. */
  readonly complaints?: () => string;
}

export function tunnelThrough(pipe: Pipe): Tunnel {
  const stream = Duplex.from({ readable: pipe.stdout, writable: pipe.stdin });
  stream.on('close', () => pipe.close());
  return { stream, complaints: lastWords(pipe) };
}

/** Collects the end of a program's stderr. */
export function lastWords(pipe: Pipe): () => string {
  let said = '';
  pipe.stderr.on('data', (chunk: Buffer) => {
    said = (said + chunk).slice(-2000);
  });
  return () => said.trim();
}
