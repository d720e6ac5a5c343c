import { operation } from '@fig-deploy/core';
import { INI_DIALECT } from '@fig-deploy/facts';
import { KEYS } from './keys/arguments.ts';
import { byKey } from './keys/by-key.ts';

/**
 * Sets and removes keys and sections in an INI file, such as my.cnf, php.ini or a systemd unit. A list repeats its key,
 * and `null` is a key with no value. Every other byte is kept.
 * @example
 * files.ini({ path: '/etc/mysql/my.cnf', set: { mysqld: { 'bind-address': '0.0.0.0' } }, unset: [['mysqld', 'skip-networking']] });
 * files.ini({ path: '/etc/systemd/system/app.service.d/run.conf', set: { Service: { ExecStart: ['', '/srv/app/run'] } } });
 */
export const ini = operation({ name: 'files.ini', args: { ...KEYS, ...INI_DIALECT }, ...byKey('ini') });
