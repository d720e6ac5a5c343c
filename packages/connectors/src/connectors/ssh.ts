import { type ConnectContext, ConnectionError } from '@fig-deploy/core';
import type { Connector } from '../connector.ts';
import type { Transport } from '../transport.ts';
import { connectToContainer } from './container.ts';

export const ssh: Connector = { name: 'ssh', connect: (context) => connectOverSsh(context.target, context) };

export const dockerssh: Connector = {
  name: 'dockerssh',
  async connect(context) {
    const [, host, container] = /^((?:[^:[]*\[.*?\]|[^:]+)(?::\d+(?=:))?):(.+)$/.exec(context.target) ?? [];
    if (!host || !container) {
      throw new ConnectionError(
        `${context.name} must have the form @dockerssh/host:container or @dockerssh/host:image.`,
      );
    }
    const machine = await connectOverSsh(host, context);
    try {
      const inner = await connectToContainer('docker', machine, container, context);
      return {
        open: inner.open,
        image: inner.image,
        async close(outcome) {
          try {
            await inner.close?.(outcome);
          } finally {
            await machine.close?.(outcome);
          }
        },
      };
    } catch (error) {
      await machine.close?.('failed');
      throw error;
    }
  },
};

async function connectOverSsh(target: string, context: ConnectContext): Promise<Transport> {
  return (await import('../ssh/transport.ts')).connectOverSsh(target, context);
}
