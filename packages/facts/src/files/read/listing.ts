import { fact, type ShellCommand, sh } from '@fig-deploy/core';
import type { FileEntry } from '../entry.ts';
import { pathWord } from '../path.ts';
import { chooseHasher, hashIfSized, parseChecksums } from './checksums.ts';
import { Sections, startSections } from './sections.ts';
import { chooseStatFormat, FIND_FORMAT, parseEntries } from './stat-records.ts';

export interface ListingArgs {
  readonly path: string;
  /** Hash the files, except large ones of any other size than these. */
  readonly sizes?: readonly number[];
  readonly maxdepth?: number;
  /** `false` lists nothing where the path is a link. */
  readonly follow?: boolean;
  /** Directories not to enter, as patterns for `find -path`, relative to `path`. */
  readonly prune?: readonly string[];
}

export interface TreeItem {
  readonly entry: FileEntry;
  readonly sha256?: string;
}

/** By relative path, each directory before what it holds. */
export type TreeItems = ReadonlyMap<string, TreeItem>;

/** Everything under a directory as it is now, without following links. `root` is its physical path, if it exists. */
export const Listing = fact<{ root?: string; items: TreeItems }, ListingArgs>({
  name: 'files.Listing',
  dependsOn: ({ path }, value) => [value?.root ?? path],
  command,
  process: (_lines, { stdout }) => parseListing(stdout),
});

function command({ path, sizes, maxdepth, follow = true, prune = [] }: ListingArgs): ShellCommand {
  const depth = maxdepth === undefined ? [] : sh`-maxdepth ${maxdepth}`;
  const pruned = prune.map((pattern, at) => sh`${at ? '-o' : []} -path ${`./${pattern}`}`);
  const skip = prune.length > 0 ? sh`-type d \( ${pruned} \) -prune` : undefined;
  const each = skip ? sh`\( ${skip} -o -name '*' \)` : [];
  return sh`${startSections()}
path=${pathWord(follow ? path : path.replace(/(?<=.)(\/\.?)+$/, ''))}; [ -d "$path" ] ${follow ? [] : sh`&& [ ! -L "$path" ]`} || exit 0
cd -P "$path" || exit; field "$PWD"; section
if find . -prune -printf '' 2>/dev/null; then find . ${depth} ${each} -printf ${sh.raw(FIND_FORMAT)} || exit
else ${chooseStatFormat()}; find . ${depth} ${each} -exec stat "$format" {} + || exit; fi
section
${sizes ? sh`${chooseHasher('sha256')}; find . ${depth} ${skip ? sh`${skip} -o` : []} ${hashIfSized(sizes)} 2>/dev/null || :` : []}`;
}

export function parseListing(stdout: Buffer): { root?: string; items: TreeItems } {
  const sections = new Sections(stdout);
  const [root] = sections.fields();
  const items = new Map<string, TreeItem>();
  if (root === undefined) return { items };
  const entries = parseEntries(sections);
  const sums = parseChecksums(sections.text());
  entries.delete('.');
  for (const [name, entry] of entries) {
    if (!name.startsWith('./') || /\/(\.{0,2})(\/|$)/.test(name)) throw new Error(`the host listed ${name} in ${root}`);
    if (entry instanceof Error) throw new Error(`${root}${name.slice(1)}: ${entry.message}`);
    items.set(name.slice(2), { entry, sha256: sums.get(name) });
  }
  return { root, items };
}
