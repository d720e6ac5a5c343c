import { EventEmitter, once } from 'node:events';
import { type AddressInfo, connect, createServer, type Socket } from 'node:net';

type Direction = 'up' | 'down';

/** Far more than an SSH window, so the link itself never limits throughput. */
const MAX_IN_FLIGHT = 64 * 2 ** 20;

/**
 * A TCP proxy on loopback that stands for the network between the controller and one host: it delays every chunk by
 * half a round trip, and can be cut or fall silent. It emits `chunk` for each one before passing it on.
 */
export class Link extends EventEmitter<{ chunk: [] }> {
  /** Connections accepted so far. */
  connections = 0;
  /** How often a client spoke after its server had: the round trips of any protocol, handshakes included. */
  turns = 0;
  private silent = false;
  private readonly sockets = new Set<Socket>();
  private readonly server = createServer({ noDelay: true, allowHalfOpen: true }, (client) => this.accept(client));

  private constructor(
    private readonly target: number,
    private readonly roundTripMs: number,
  ) {
    super();
  }

  static async open(target: number, roundTripMs: number): Promise<Link> {
    const link = new Link(target, roundTripMs);
    await once(link.server.listen({ host: '127.0.0.1', port: 0, backlog: 4096 }), 'listening');
    return link;
  }

  get port(): number {
    return (this.server.address() as AddressInfo).port;
  }

  /** Drops every open connection, with whatever was in flight, and ends any silence. Returns how many sockets it closed. */
  cut(): number {
    for (const socket of this.sockets) socket.destroy();
    this.silent = false;
    return this.sockets.size;
  }

  /** Swallows everything from now on, and tells neither end. Returns how many sockets are open. */
  silence(): number {
    this.silent = true;
    return this.sockets.size;
  }

  close(): void {
    this.cut();
    this.server.close();
  }

  private accept(client: Socket): void {
    this.connections++;
    const server = connect({ host: '127.0.0.1', port: this.target, noDelay: true, allowHalfOpen: true });
    let last: Direction = 'down';
    const seen = (direction: Direction) => () => {
      if (direction === 'up' && last === 'down') this.turns++;
      last = direction;
      this.emit('chunk');
    };
    this.forward(client.on('data', seen('up')), server);
    this.forward(server.on('data', seen('down')), client);
  }

  private forward(from: Socket, to: Socket): void {
    let inFlight = 0;
    // Timers of equal length fire in the order in which they were set, which keeps the bytes in order.
    const later = (deliver: () => void): void => {
      if (this.silent) return;
      if (this.roundTripMs === 0) deliver();
      else setTimeout(deliver, this.roundTripMs / 2);
    };
    this.sockets.add(from);
    from.on('data', (chunk: Buffer) => {
      inFlight += chunk.length;
      if (inFlight > MAX_IN_FLIGHT) from.pause();
      later(() =>
        to.write(chunk, () => {
          inFlight -= chunk.length;
          if (inFlight <= MAX_IN_FLIGHT) from.resume();
        }),
      );
    });
    from.on('end', () => later(() => to.end()));
    from.on('error', () => later(() => to.destroy()));
    from.on('close', () => this.sockets.delete(from));
  }
}
