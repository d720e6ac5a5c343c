/** One suite of one repository. */
export interface AptSource {
  /** `deb` or `deb-src`. */
  type: string;
  url: string;
  /** The suite, such as `bookworm` or `./`. */
  distribution: string;
  components: string[];
  /** By their one-line names, such as `arch` and `signed-by`. Commas separate several values. */
  options: Record<string, string>;
}

const ONE_LINE = /^\s*(deb|deb-src)\s+(?:\[([^\]]*)\]\s*)?(cdrom:\[[^\]]*\]\S*|[^\s[]\S*)\s+(\S+)(.*)$/;
const SHORT_NAMES: Record<string, string> = { architectures: 'arch', languages: 'lang', targets: 'target' };

function words(text = ''): string[] {
  return text.match(/\S+/g) ?? [];
}

export function parseSourceLine(line: string): AptSource | undefined {
  const [, type, options, url = '', distribution = '', rest] = ONE_LINE.exec(line.replace(/#.*/s, '').trimEnd()) ?? [];
  if (!type) return undefined;
  const pairs = words(options).map((option) => option.split(/=(.*)/, 2));
  return { type, url, distribution, components: words(rest), options: Object.fromEntries(pairs) };
}

/** The enabled sources in a file of deb822 stanzas. */
export function parseSourceStanzas(text: string): AptSource[] {
  const stanzas = text
    .replaceAll('\r\n', '\n')
    .replace(/^#.*\n?/gm, '')
    .split(/\n\s*\n/);
  return stanzas.flatMap((stanza) => {
    const fields = [...stanza.matchAll(/^([\w-]+):(.*(?:\n[ \t].*)*)/gm)];
    const { types, uris, suites, components, enabled, ...rest } = Object.fromEntries(
      fields.map(([, key = '', value = '']) => [key.toLowerCase(), value.trim()]),
    );
    if (/^(no|false|off|without|disable|0)$/i.test(enabled ?? '')) return [];
    const options = Object.fromEntries(
      Object.entries(rest).map(([key, value]) => [SHORT_NAMES[key] ?? key, words(value).join(',')]),
    );
    return words(types).flatMap((type) =>
      words(uris).flatMap((url) =>
        words(suites).map((distribution) => ({ type, url, distribution, components: words(components), options })),
      ),
    );
  });
}
