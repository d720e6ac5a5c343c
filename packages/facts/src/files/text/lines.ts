const BOM = '\ufeff';

/** A text as lines that can be edited, while every other byte stays: the BOM, each line's own ending, the lack of a last one. */
export class Lines {
  /** The lines without their endings. */
  texts: string[] = [];
  #endings: string[] = [];
  readonly #bom: string;
  readonly #usual: string;

  constructor(text: string) {
    this.#bom = text.startsWith(BOM) ? BOM : '';
    const parts = text.slice(this.#bom.length).split(endsLinesWithCr(text) ? /(\r?\n|\r)/ : /(\r?\n)/);
    for (let at = 0; at < parts.length; at += 2) {
      if (at === parts.length - 1 && parts[at] === '') break;
      this.texts.push(parts[at] as string);
      this.#endings.push(parts[at + 1] ?? '');
    }
    this.#usual = usualEnding(this.#endings);
  }

  /** Puts `texts` in place of `count` lines from `start`. They take over those lines' endings. */
  splice(start: number, count: number, texts: readonly string[] = []): void {
    const old = this.#endings.slice(start, start + count);
    const endings = texts.map((_, at) => (at === texts.length - 1 ? old.at(-1) : old[at]) ?? this.#usual);
    this.texts = this.texts.slice(0, start).concat(texts, this.texts.slice(start + count));
    this.#endings = this.#endings.slice(0, start).concat(endings, this.#endings.slice(start + count));
  }

  remove(unwanted: (text: string) => boolean): void {
    const kept = this.texts.map((text) => !unwanted(text));
    this.texts = this.texts.filter((_, at) => kept[at]);
    this.#endings = this.#endings.filter((_, at) => kept[at]);
  }

  toString(): string {
    // Only a last line that holds something can do without an ending.
    const endingOf = (text: string, at: number): string =>
      this.#endings[at] || (at === this.texts.length - 1 && text !== '' ? '' : this.#usual);
    return this.#bom + this.texts.map((text, at) => text + endingOf(text, at)).join('');
  }
}

/** The ending that most of the lines have, for new ones. */
export function usualEnding(endings: readonly string[]): string {
  const count = (ending: string): number => endings.filter((other) => other === ending).length;
  if (count('\r') > 0) return '\r';
  return count('\r\n') > count('\n') ? '\r\n' : '\n';
}

// As on old Macs and some devices. Where most lines end in LF, a CR by itself is a character like any other.
function endsLinesWithCr(text: string): boolean {
  if (!text.includes('\r')) return false;
  const alone = (text.match(/\r+\n?/g) ?? []).reduce((sum, run) => sum + (run.endsWith('\n') ? 0 : run.length), 0);
  return alone > 0 && alone >= text.split('\n').length - 1;
}
