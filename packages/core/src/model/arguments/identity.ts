import type { Identity } from '../connection/connection.ts';
import type { Settings } from './global.ts';

export const LOGIN: Identity = { method: 'login' };

export function identityOf(settings: Settings): Identity {
  const via = firstStep(settings);
  if (!settings.suUser) return via;
  return {
    method: 'su',
    user: settings.suUser,
    login: settings.useSuLogin ?? false,
    preserveEnv: settings.preserveSuEnv ?? false,
    shell: settings.suShell,
    password: settings.suPassword,
    via,
  };
}

function firstStep(settings: Settings): Identity {
  if (settings.sudo) {
    return {
      method: 'sudo',
      user: settings.sudoUser,
      login: settings.useSudoLogin ?? false,
      preserveEnv: settings.preserveSudoEnv ?? false,
      password: settings.sudoPassword,
    };
  }
  return settings.doas ? { method: 'doas', user: settings.doasUser, password: settings.doasPassword } : LOGIN;
}
