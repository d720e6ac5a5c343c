import { connect } from 'node:net';
import { type ConnectContext, toError } from '@fig-deploy/core';
import type { ConnectConfig } from 'ssh2';
import { describeSocketError, earlyHangUp, SshError, type Stage } from '../failure.ts';
import { HostKeys } from '../host-keys.ts';
import type { Link, Tunnel } from '../link.ts';
import { Questions } from '../questions.ts';
import type { Settings } from '../settings.ts';
import { chooseAlgorithms } from './algorithms.ts';
import { Authentication } from './authentication.ts';
import { loadKeyring } from './keyring.ts';
import { loadSsh2 } from './library.ts';
import { Ssh2Link } from './link.ts';
import { Patience } from './patience.ts';

export interface DialOptions {
  readonly mayFallBack: boolean;
  /** Opens the way through a jump host or a ProxyCommand. */
  readonly tunnel?: (patience: Patience) => Promise<Tunnel>;
}

/** Makes one attempt to connect and log in with ssh2. */
export async function dialSsh2(settings: Settings, context: ConnectContext, options: DialOptions): Promise<Link> {
  const ssh2 = loadSsh2();
  const hostKeys = new HostKeys(settings, context);
  const algorithms = chooseAlgorithms(settings, hostKeys.preferredTypes);
  const questions = new Questions(settings, context);
  const keyring = await loadKeyring({ settings, context, questions, ssh2 });
  const client = new ssh2.Client();
  const seconds = settings.connectTimeout(context);

  return new Promise((resolve, reject) => {
    let stage: Stage = 'connection';
    let tunnel: Tunnel | undefined;
    let greeting = '';
    let hostKey: Buffer | undefined;
    let settled = false;

    const patience = new Patience(seconds, () => {
      const advice = 'Check the address and any firewall, or raise CONNECT_TIMEOUT.';
      const said = tunnel?.complaints?.();
      abort(new SshError(stage, settings, `timed out after ${seconds} s. ${said || advice}`));
    });
    const patiently = patience.during.bind(patience);
    const { mayFallBack } = options;
    const authentication = new Authentication({ settings, keyring, questions, ssh2, mayFallBack, patiently, abort });

    function abort(error: unknown): void {
      if (settled) return;
      settled = true;
      patience.stop();
      tunnel?.stream.destroy();
      reject(error);
    }

    function explain(error: NodeJS.ErrnoException & { level?: string }): SshError {
      if (stage === 'authentication') return authentication.failure(error.message);
      if (stage === 'handshake') {
        const prospect = /no matching/i.test(error.message) ? 'unsupported' : undefined;
        return new SshError(stage, settings, `${error.message}.`, prospect);
      }
      const hungUp = error.level !== 'client-socket' || /^(ECONNRESET|EPIPE|ERR_|ABORT_)/.test(error.code ?? '');
      if (hungUp) return earlyHangUp(settings, `${greeting} ${tunnel?.complaints?.() ?? ''}`);
      return new SshError(stage, settings, describeSocketError(error));
    }

    function hear(chunk: Buffer): void {
      patience.renew();
      if (stage !== 'connection') return;
      greeting = (greeting + chunk.toString('latin1')).slice(0, 1000);
      if (/^SSH-/m.test(greeting)) stage = 'handshake';
    }

    // The callback form: ssh2 takes the promise of an async verifier for a yes.
    function hostVerifier(key: Buffer, verdict: (accepted: boolean) => void): void {
      try {
        // A later key exchange must show the same key.
        if (!hostKey) authentication.withholdSecrets = hostKeys.check(key) === 'changed';
        hostKey ??= Buffer.from(key);
        verdict(hostKey.equals(key));
      } catch (error) {
        abort(error);
        verdict(false);
      }
    }

    client
      .on('error', (error) => {
        // A key that cannot sign is passed over. Otherwise wait a moment, for what a ProxyCommand has to say.
        if (error.level === 'agent') return;
        if (tunnel?.complaints) setTimeout(() => abort(explain(error)), 50);
        else abort(explain(error));
      })
      .on('close', () => setTimeout(() => abort(explain(new Error('the connection was closed'))), 50).unref())
      .on('change password', () => abort(authentication.failure('the password has expired')))
      .once('handshake', () => {
        stage = 'authentication';
        try {
          if (hostKey) hostKeys.record(hostKey);
        } catch (error) {
          abort(error);
        }
        if (authentication.withholdSecrets) {
          context.warn(`The host key of ${settings.hostname} has changed. Going on, because checking is turned off.`);
        }
      })
      .on('ready', () => {
        if (settled || !tunnel) return;
        settled = true;
        patience.stop();
        tunnel.stream.off('data', hear);
        const forwardAgent = settings.forwardedAgentSocket !== undefined && !authentication.withholdSecrets;
        resolve(new Ssh2Link(client, tunnel.stream, settings, forwardAgent, (message) => context.warn(message)));
      });

    (options.tunnel?.(patience) ?? Promise.resolve(direct(settings)))
      .then((opened) => {
        tunnel = opened;
        if (settled) return void opened.stream.destroy();
        client.connect({
          sock: opened.stream,
          username: settings.user,
          algorithms,
          hostVerifier,
          authHandler: (offered, _partial, use) => void authentication.next(offered).then(use).catch(abort),
          agent: settings.forwardedAgentSocket,
          readyTimeout: 0,
          keepaliveInterval: settings.keepalive.seconds * 1000,
          // The link does the counting: ssh2 would give up on a server whose replies wait behind other data.
          keepaliveCountMax: Number.MAX_SAFE_INTEGER,
        } satisfies ConnectConfig);
        opened.stream.on('data', hear);
      })
      .catch((error) => abort(toError(error)));
  });
}

function direct(settings: Settings): Tunnel {
  const family = { inet: 4, inet6: 6 }[settings.get('addressfamily') ?? ''];
  const { hostname: host, port } = settings;
  const localAddress = settings.get('bindaddress');
  // Node would move on from each of a name's addresses after 250 ms, which is less than a distant host needs.
  return { stream: connect({ host, port, family, localAddress, noDelay: true, autoSelectFamilyAttemptTimeout: 2000 }) };
}
