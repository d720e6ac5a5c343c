import { readdirSync, readFileSync } from 'node:fs';
import { didYouMean, UsageError } from '@fig-deploy/core';
import { paragraph } from '../arguments/help.ts';
import { bold, cyan, indented, type Text } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, parse } from './command.ts';

// From dist/, where this runs.
const REFERENCE = new URL('../docs/reference/', import.meta.url);
const INDEX = 'README';

export const doc: Command = {
  name: 'doc',
  inventory: false,
  usage: 'doc [module[.name]]',
  summary: 'Print the reference for operations and facts',
  details: 'With no name it lists the modules. "doc global-arguments" and "doc config" work too.',
  groups: [],
  complete: (words) => (words.length === 0 ? topics() : []),
  async run(invocation) {
    const { screen } = invocation;
    const { words, flags } = parse(invocation);
    if (words.length > 1) throw new UsageError('doc takes one name, such as files or files.put.');
    const markdown = lookUp(words[0]?.replace(/^facts\./, '') ?? INDEX);
    if (flags.json) screen.document({ markdown });
    else screen.print('stdout', forTerminal(markdown, screen.width('stdout')));
    return EXIT.success;
  },
};

function pages(): string[] {
  return readdirSync(REFERENCE).map((file) => file.replace(/\.md$/, ''));
}

function readPage(name: string): string {
  return readFileSync(new URL(`${name}.md`, REFERENCE), 'utf8').replace(/^<!--.*\n+/, '');
}

function sectionsOf(page: string): Map<string, string> {
  const sections = readPage(page)
    .split(/^(?=###? )/m)
    .filter((section) => section.startsWith('### '));
  return new Map(sections.map((section) => [section.slice('### '.length, section.indexOf('\n')), section]));
}

function topics(): string[] {
  const modules = pages().filter((page) => page !== INDEX);
  return modules.flatMap((page) => [page, ...[...sectionsOf(page).keys()].filter((name) => name.includes('.'))]);
}

function lookUp(topic: string): string {
  const [page = ''] = topic.split('.');
  if (pages().includes(page)) {
    if (topic === page) return readPage(page);
    const sections = sectionsOf(page);
    const found = sections.get(topic);
    if (found) return withTypes(found, sections);
  }
  throw new UsageError(
    `There is no reference for "${topic}".${didYouMean(topic, topics()) || ' "fig-deploy doc" lists the modules.'}`,
  );
}

// A fact's value, or a function's signature, is of little use without the fields of its types.
function withTypes(section: string, sections: ReadonlyMap<string, string>): string {
  const shown = new Set([section]);
  for (const text of shown) {
    for (const [, type = ''] of text.matchAll(/(?:^Value: |^Type: |\()`([^`]+)`/gm)) {
      for (const name of type.match(/\w+/g) ?? []) if (sections.has(name)) shown.add(sections.get(name) as string);
    }
  }
  return [...shown].map((text) => text.trim()).join('\n\n');
}

function forTerminal(markdown: string, width: number): Text[] {
  const plain = (text: string): string => text.replace(/\[([^\]]+)\]\([^)]+\.md\)/g, '$1').replaceAll('\\*', '*');
  let inCode = false;
  return markdown
    .trim()
    .split('\n')
    .flatMap((line): Text[] => {
      if (line.startsWith('```')) {
        inCode = !inCode;
        return [];
      }
      if (inCode) return indented([line], 4);
      if (line.startsWith('#')) return [bold(line.replace(/^#+ /, ''))];
      const [, term, summary, meaning = ''] =
        /^- `?([\w?]+)`?(?: \((`.*?`(?:, required)?)\))?(?:: (.*))?$/.exec(plain(line)) ?? [];
      if (term)
        return [
          ['  ', cyan(term), summary && `  ${summary.replaceAll('`', '')}`],
          ...indented(paragraph(meaning, width - 6), 6),
        ];
      return line ? paragraph(plain(line), width) : [''];
    });
}
