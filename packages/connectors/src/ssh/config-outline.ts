import { readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { patternMatcher } from '@fig-deploy/core';
import { expandHome } from './home.ts';

const DEEPEST_INCLUDE = 16;
// `ssh -G` expands tokens in these, so their values can differ from host to host.
const EXPANDED = /^(userknownhostsfile|identityagent|forwardagent|user|setenv)$/;

interface Block {
  readonly applies: (host: string) => boolean;
  empty: boolean;
  /** The block may give a different result for each host that it applies to. */
  individual: boolean;
}

/**
 * Just enough of ssh_config to tell which hosts must get the same answer from `ssh -G`. It never supplies a value,
 * and whatever it does not understand makes a host individual.
 */
export class ConfigOutline {
  readonly #blocks: Block[] = [];

  constructor(configFile: string | undefined) {
    this.#read(configFile ?? expandHome('~/.ssh/config'), expandHome('~/.ssh'), () => true, 0);
    if (!configFile) this.#read('/etc/ssh/ssh_config', '/etc/ssh', () => true, 0);
  }

  /** The numbers of the blocks that may apply to the host. */
  classify(host: string): number[] | 'individual' {
    const numbers: number[] = [];
    for (const [number, { applies, empty, individual }] of this.#blocks.entries()) {
      if (empty) continue;
      const asGiven = applies(host);
      // A second pass over the files sees the name in lower case.
      if (asGiven !== applies(host.toLowerCase()) || (asGiven && individual)) return 'individual';
      if (asGiven) numbers.push(number);
    }
    return numbers;
  }

  #read(file: string, includeBase: string, enclosing: Block['applies'], depth: number): void {
    let block = this.#add(enclosing);
    for (const line of readOr(() => readFileSync(file, 'utf8'), '').split('\n')) {
      const [, word, value = ''] = /^\s*([^\s#=]+)[\s=]*(.*?)\s*$/s.exec(line) ?? [];
      if (!word) continue;
      const keyword = word.toLowerCase();
      const words = value.replace(/\s#.*/s, '').trim().split(/\s+/);
      const plain = !/["'\\$%[]/.test(value);
      if (keyword === 'host' && plain) {
        const matches = patternMatcher(words);
        block = this.#add((host) => enclosing(host) && matches(host));
      } else if (keyword === 'host' || keyword === 'match') {
        block = this.#add(enclosing);
        block.individual = !/^match (final )?all$/i.test(`${keyword} ${words.join(' ')}`);
      } else if (keyword === 'include' && plain && !/[*?].*\/|^~[^/]/.test(value) && depth < DEEPEST_INCLUDE) {
        block.empty &&= !block.individual;
        for (const included of words.flatMap((pattern) => listFiles(resolve(includeBase, expandHome(pattern))))) {
          this.#read(included, includeBase, block.applies, depth + 1);
        }
      } else {
        block.empty = false;
        block.individual ||= /^include$|\W/.test(keyword) || isIndividualOption(keyword, value);
      }
    }
  }

  #add(applies: Block['applies']): Block {
    const block = { applies, empty: true, individual: false };
    this.#blocks.push(block);
    return block;
  }
}

export function isIndividualOption(keyword: string, value: string): boolean {
  return (
    keyword === 'hostname' || keyword === 'canonicalizehostname' || (EXPANDED.test(keyword) && value.includes('%'))
  );
}

function listFiles(pattern: string): string[] {
  const folder = dirname(pattern);
  return readOr(() => readdirSync(folder), [])
    .filter(patternMatcher([basename(pattern)]))
    .map((name) => resolve(folder, name));
}

function readOr<T>(read: () => T, otherwise: T): T {
  try {
    return read();
  } catch {
    return otherwise;
  }
}
