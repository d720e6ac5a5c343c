import { OperationError } from '@fig-deploy/core';
import { decodeText } from '@fig-deploy/facts';

const MARK = 'fig-deploy-change ';
const ITEM = /^(?:(\*deleting) +|([<>ch.])([fdLDS])([a-zA-Z.+? ]{7,9}) )(.+)$/s;
// These would keep rsync from naming what it changes.
const SILENCING = /^--(quiet|info=.*|msgs2stderr|stderr=.*)$/;
const WITHOUT_VALUES = /^-[a-dg-zACDE-LN-SU-Z0-9]+/;

/** Has rsync print what `parseItems` reads. */
export const ITEMIZE = `--out-format=${MARK}%i %n`;

/** One thing that rsync changes. */
export interface RsyncItem {
  readonly action: 'add' | 'replace' | 'remove' | 'set the attributes of' | 'set the time of';
  /** From the top of the transfer. A directory's ends in `/`. */
  readonly name: string;
}

/** The user's flags, less those that only decide what rsync prints, which nobody sees. */
export function audibleFlags(flags: readonly string[]): string[] {
  return flags
    .filter((flag) => !SILENCING.test(flag))
    .flatMap((flag) => {
      const audible = flag.replace(WITHOUT_VALUES, (letters) => letters.replaceAll('q', ''));
      return audible === '-' && flag !== '-' ? [] : audible;
    });
}

export function parseItems(stdout: Buffer): RsyncItem[] {
  const lines = stdout.toString('latin1').split('\n');
  return lines.filter((line) => line.startsWith(MARK)).flatMap((line) => parseItem(line.slice(MARK.length)) ?? []);
}

function parseItem(line: string): RsyncItem | undefined {
  const [, deleting, how, , differences = '', escaped] = ITEM.exec(line) ?? [];
  if (!escaped) throw new OperationError(`rsync described a change in a form that is not known: ${line}`);
  const bytes = escaped.replace(/\\#([0-7]{3})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 8)));
  const name = decodeText(Buffer.from(bytes, 'latin1'));
  if (deleting) return { action: 'remove', name };
  if (differences.startsWith('+')) return { action: 'add', name };
  // With -vv or -ii, rsync also lists what is right already.
  const attributes = differences.replace(/[. ]/g, '');
  if (attributes === '' && (how === '.' || (how === 'h' && differences.startsWith(' ')))) return undefined;
  if (how !== '.') return { action: 'replace', name };
  return { action: /^t$/i.test(attributes) ? 'set the time of' : 'set the attributes of', name };
}
