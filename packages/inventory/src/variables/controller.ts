import { isUtf8 } from 'node:buffer';
import { secret, UsageError } from '@fig-deploy/core';
import { isEncrypted, openVault } from '@fig-deploy/encryption';
import type { Controller } from '@fig-deploy/templates/ansible';
import { parseExactJson } from '../formats/json.ts';
import { parseExactYaml } from '../formats/yaml.ts';
import { readBytesNow } from '../read-file.ts';
import { markSecret } from '../secret-values.ts';
import type { Origin } from './origin.ts';

/** This machine, as Ansible's dialect uses it. Without `effects`, a lookup that would make something is refused. */
export function controllerFor(origin: Origin, folders: readonly string[], effects: boolean): Controller {
  const open = (vault: string, what: string): string => {
    const text = origin.opened.get(vault) ?? secret(openVault(vault, what).toString());
    origin.opened.set(vault, text);
    return text;
  };
  return {
    folders: () => folders,
    read(path, { decrypt } = { decrypt: true }) {
      const bytes = readBytesNow(path);
      // Ansible opens a Vault file here. An expression cannot wait for age, so such a file is refused.
      if (!isEncrypted(bytes)) return textOf(bytes, path);
      if (!decrypt) throw new UsageError(`${path} is encrypted, and Ansible would use it as it is.`);
      return open(bytes.toString(), shown(path, origin));
    },
    beforeEffect(what) {
      if (!effects) throw new UsageError(`It has ${what}, which runs only when a deploy reads the value.`);
    },
    openVault: (text) => open(text, 'the value'),
    parseYaml: (text) => parseExactYaml(text, 'the text', { ansible: false, warn() {} }),
    parseJson: (text) => parseExactJson(text, 'the text'),
    markSecret,
    managed: origin.config.managed,
    seed: origin.seed,
    now: origin.now,
  };
}

// Ansible keeps a byte order mark and line ends as they are.
function textOf(bytes: Buffer, path: string): string {
  if (!isUtf8(bytes)) throw new UsageError(`${path} is not UTF-8.`);
  return bytes.toString();
}

function shown(path: string, { cwd }: Origin): string {
  return path.startsWith(`${cwd}/`) ? path.slice(cwd.length + 1) : path;
}
