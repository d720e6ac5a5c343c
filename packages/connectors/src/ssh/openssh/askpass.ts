import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { type ConnectContext, quote } from '@fig-deploy/core';
import { randomToken } from '../../session/frames.ts';

/** `notice` needs no answer, as in "touch your security key". */
export type Responder = (prompt: string, kind: 'question' | 'notice') => Promise<string | undefined>;

const CLIENT = `const { env, argv } = process;
const socket = require('node:net').connect(env.FIG_DEPLOY_ASKPASS_SOCKET);
process.exitCode = 1;
socket.end(JSON.stringify([env.FIG_DEPLOY_ASKPASS_ID, argv[1], env.SSH_ASKPASS_PROMPT]));
socket.on('data', (answer) => { process.exitCode = 0; process.stdout.write(answer); });`;

// A socket's path may have about a hundred bytes.
const LONGEST_TMPDIR = 55;

/**
 * `ssh` runs without the terminal, so that Ctrl-C does not reach it. It puts its questions to this process instead,
 * through SSH_ASKPASS and a socket in a private folder, which also holds the control sockets.
 */
export class Askpass {
  readonly folder = mkdtempSync(join(tmpdir().length > LONGEST_TMPDIR ? '/tmp' : tmpdir(), 'fig-ssh-'));
  readonly #responders = new Map<string, Responder>();
  readonly #server: Server;
  readonly #removeFolder = (): void => rmSync(this.folder, { recursive: true, force: true });

  static of(context: ConnectContext): Askpass {
    return context.shared(
      'ssh:askpass',
      () => new Askpass(),
      (askpass) => askpass.#dispose(),
    );
  }

  private constructor() {
    const script = `#!/bin/sh\nexec ${quote(process.execPath)} -e ${quote(CLIENT)} -- "$1"\n`;
    writeFileSync(join(this.folder, 'askpass'), script, { mode: 0o700 });
    this.#server = createServer({ allowHalfOpen: true }, (socket) => void this.#serve(socket));
    this.#server.listen(join(this.folder, 'ask')).unref();
    process.on('exit', this.#removeFolder);
  }

  /** The environment for one `ssh`, whose questions then go to the responder. */
  environment(responder: Responder): Record<string, string> {
    const id = randomToken();
    this.#responders.set(id, responder);
    return {
      SSH_ASKPASS: join(this.folder, 'askpass'),
      SSH_ASKPASS_REQUIRE: 'force',
      // Before version 8.4, this is what makes ssh use SSH_ASKPASS.
      DISPLAY: process.env.DISPLAY || ':',
      FIG_DEPLOY_ASKPASS_SOCKET: join(this.folder, 'ask'),
      FIG_DEPLOY_ASKPASS_ID: id,
    };
  }

  async #serve(socket: Socket): Promise<void> {
    socket.on('error', () => {});
    try {
      const [id, prompt, kind] = JSON.parse(await text(socket.iterator({ destroyOnReturn: false })));
      const answer = await this.#responders.get(id)?.(prompt, kind === 'none' ? 'notice' : 'question');
      socket.end(answer === undefined ? '' : `${answer}\n`);
    } catch {
      socket.destroy();
    }
  }

  #dispose(): void {
    this.#server.close();
    process.off('exit', this.#removeFolder);
    this.#removeFolder();
  }
}
