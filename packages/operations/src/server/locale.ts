import { arg, OperationError, operation, type ShellCommand, sh } from '@fig-deploy/core';
import { facts, fileEffects } from '@fig-deploy/facts';
import { editFile } from '../files/write/edit-file.ts';
import { asAdmin } from './admin-command.ts';
import { definitionIn, disableLocale, enableLocale, storedName } from './config-text/locale-gen.ts';

const LIST = '/etc/locale.gen';

/**
 * Installs or removes a glibc locale: through `/etc/locale.gen` where there is one, and otherwise with `localedef`.
 * It does not make the locale the default.
 *
 * @example
 * server.locale({ locale: 'en_GB.UTF-8' });
 */
export const locale = operation({
  name: 'server.locale',
  args: {
    /** The locale's name, such as `de_DE.UTF-8`. */
    locale: arg.name().check((name) => /^\w+(\.[\w-]+)?(@\w+)?$/.test(name), 'must be a locale such as en_GB.UTF-8'),
    /** Whether it should be installed. */
    present: arg.boolean().default(true),
  },
  subject: ({ locale }) => locale,
  verify: true,
  touches: [LIST, '/usr/lib/locale'],
  async *plan({ locale: name, present }, { host }) {
    const [locales, list, supported] = await Promise.all([
      host.getFact(facts.server.Locales),
      host.getFact(facts.files.FileContents, { path: LIST }),
      host.getFact(facts.files.FileContents, { path: '/usr/share/i18n/SUPPORTED' }),
    ]);
    const isInstalled = locales.some((other) => storedName(other) === storedName(name));
    const definition = definitionIn(`${list ?? ''}\n${supported ?? ''}`, name);
    const effects = [fileEffects.unknownInside('/usr/lib/locale', 'a locale is still to be changed')];

    if (list !== null && definition) {
      yield* editFile(host, { path: LIST }, (text) =>
        present ? enableLocale(text ?? '', name, definition) : disableLocale(text ?? '', name),
      );
    }
    if (present === isInstalled) return host.noop(`${name} is ${present ? 'installed' : 'not installed'}`);
    const command = present ? compile(name, definition) : remove(name);
    yield asAdmin(command, { label: `${present ? 'install' : 'remove'} the locale ${name}`, effects });
  },
});

// This is what locale-gen runs, for this one locale rather than for all.
function compile(name: string, definition: string | undefined): ShellCommand {
  const charset = definition?.split(/\s+/)[1] ?? /\.([^@]+)/.exec(name)?.[1]?.replace(/^utf-?8$/i, 'UTF-8');
  if (!charset)
    throw new OperationError(
      `The host does not know the locale ${name}. Name its character set too, as in en_GB.UTF-8.`,
    );
  const source = name.replace(/\.[^@]+/, '');
  return sh`[ -e /usr/share/i18n/locales/${source} ] || exit 66; localedef -i ${source} -f ${charset} ${name}`.with({
    explain: ({ exitCode }) =>
      exitCode === 66
        ? `The host has no definition of ${source}. Check the name, and install locales (Debian) or glibc-locale-source (Fedora).`
        : undefined,
  });
}

function remove(name: string): ShellCommand {
  const stored = storedName(name);
  return sh`localedef --list-archive | grep -Fqx ${stored} || { echo ${`${name} belongs to a package; remove that instead`} >&2; exit 1; }
localedef --delete-from-archive ${stored}`;
}
