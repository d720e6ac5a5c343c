import type { Data } from '@fig-deploy/core';
import type { Settings } from './settings.ts';

/** Options that make `auto` choose OpenSSH, since ssh2 has no means to honour them. */
export const OPENSSH_OPTIONS = [
  'bindinterface',
  'certificatefile',
  'gssapikeyexchange',
  'hostbasedauthentication',
  'knownhostscommand',
  'pkcs11provider',
  'proxyusefdpass',
  'revokedhostkeys',
  'verifyhostkeydns',
];

// Distributions set some of these for every host, so they do not choose OpenSSH.
const UNKNOWN_TO_SSH2 = /^(checkhostip|ipqos|pubkeyaccepted(algorithms|keytypes)|rekeylimit|requiredrsasize)$/i;
const NEVER_USED = /^((local|remote|dynamic)forward|(local|remote)command|forwardx11|tunnel)$/i;

/** Warnings for what the inventory asks for and no transport does. */
export function unusedSettings(target: string, data: Readonly<Data>, settings: Settings): string[] {
  const [, user, port] = /^(?:([^@]+)@)?[^@:]+(?::(\d+))?$/.exec(data.ssh_hostname ? target : '') ?? [];
  const dropped = (what: string, key: string): string =>
    `The ${what} in the name ${target} is not used, because ssh_hostname takes the place of the whole name. Set ${key}.`;
  const warnings = [
    user && !settings.destination.user && user !== settings.user && dropped('user', 'ssh_user'),
    port && !settings.destination.port && Number(port) !== settings.port && dropped('port', 'ssh_port'),
    settings.asksForAgentForwarding &&
      !settings.forwardedAgentSocket &&
      'There is no SSH agent to forward. Start ssh-agent, or drop ssh_forward_agent.',
    ...givenOptions(settings, NEVER_USED).map((name) => `ssh_options: ${name} has no effect on a deploy.`),
  ];
  return warnings.flatMap((warning) => warning || []);
}

/** Warnings for the options that a connection made with ssh2 goes without. */
export function unusedBySsh2(settings: Settings): string[] {
  return [...givenOptions(settings, UNKNOWN_TO_SSH2), ...OPENSSH_OPTIONS.filter((name) => settings.enabled(name))].map(
    (name) => `The SSH option ${name} has no effect over ssh2. Set ssh_transport to 'openssh'.`,
  );
}

// Only the inventory's: a configuration file is written for many uses.
function givenOptions({ destination }: Settings, names: RegExp): string[] {
  const given = destination.options.filter(([name, value]) => names.test(name) && !/^(no|none)$/i.test(value));
  return [...new Set(given.map(([name]) => name))];
}
