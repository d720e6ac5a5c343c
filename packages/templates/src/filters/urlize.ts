import { isLong, watched } from '../limits/meter.ts';
import { compareText, lengthOf, SPACE, splitWords, WORD } from '../text/characters.ts';
import { asText, escapeHtml } from '../values/markup.ts';
import { asInt } from '../values/numbers.ts';
import { takes } from '../values/signature.ts';
import { listOf, truthy } from '../values/value.ts';

const LABEL = `[${WORD}%-]`;
const HOSTS = [
  `(https?://|www\\.)(${LABEL}+\\.)*([a-z]{2,63}|xn--[${WORD}%]{2,59})`,
  `(${LABEL}{2,63}\\.)+(com|net|int|edu|gov|org|info|mil)`,
  'https?://\\d{1,3}(\\.\\d{1,3}){3}',
  'https?://\\[([\\da-f]{0,4}:){2}([\\da-f]{0,4}:?){1,6}\\]',
];
const WEB = new RegExp(`^(${HOSTS.join('|')})(:\\d{1,5})?([/?#].*)?$`, 'iu');
const MAIL = new RegExp(`^(?:mailto:(?=.+@)|(?!www\\.|.*:))(.+@[${WORD}][${WORD}.-]*\\.[${WORD}]+)$`, 'u');
const WORDS = new RegExp(`[^${SPACE}]+`, 'g');
const BRACKETS = [
  ['(', ')'],
  ['&lt;', '&gt;'],
] as const;

/** Escapes text and turns the addresses in it into links. */
export const urlize = takes(
  'trim_url_limit? nofollow? target? rel? extra_schemes?',
  (value, limit = null, nofollow = false, target = null, rel = null, schemes = null) => {
    const relations = new Set([
      ...splitWords(asText(rel ?? '')),
      'noopener',
      ...(truthy(nofollow) ? ['nofollow'] : []),
    ]);
    const attributes = ` rel="${escapeHtml([...relations].sort(compareText).join(' '))}"${truthy(target) ? ` target="${escapeHtml(target)}"` : ''}`;
    const shorten = (url: string): string =>
      limit !== null && lengthOf(url) > asInt(limit) ? `${[...url].slice(0, asInt(limit)).join('')}...` : url;
    const link = (word: string): string => {
      if (WEB.test(word))
        return `<a href="${/^https?:\/\//.test(word) ? '' : 'https://'}${word}"${attributes}>${shorten(word)}</a>`;
      const address = MAIL.exec(word)?.[1];
      if (address) return `<a href="mailto:${address}">${address}</a>`;
      const known = listOf(schemes ?? []).some((scheme) => word !== scheme && word.startsWith(asText(scheme)));
      return known ? `<a href="${word}"${attributes}>${word}</a>` : word;
    };
    const text = escapeHtml(value);
    return watched(isLong(text), () =>
      text.replace(WORDS, (word) => {
        const [before, middle, after] = peel(word);
        return before + link(middle) + after;
      }),
    );
  },
);

/** Takes the punctuation off a word, except for brackets that close one opened inside it. */
function peel(word: string): [before: string, middle: string, after: string] {
  let [, before = '', middle = '', after = ''] = /^((?:\(|&lt;)*)(.*?)((?:[).,]|&gt;)*)$/.exec(word) ?? [];
  for (const [open, close] of BRACKETS) {
    const opened = middle.split(open).length - 1;
    if (opened < middle.split(close).length) continue;
    for (let moved = 0; moved < opened && after.includes(close); moved++) {
      const end = after.indexOf(close) + close.length;
      [middle, after] = [middle + after.slice(0, end), after.slice(end)];
    }
  }
  return [before, middle, after];
}
