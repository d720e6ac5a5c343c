import { UsageError } from '@fig-deploy/core';
import { FLAGS } from '../arguments/flags.ts';
import { splitCommandLine } from '../arguments/parse.ts';
import { OPERATIONS } from '../load/catalogue.ts';
import { linesOf } from '../output/text.ts';
import { EXIT } from '../run/exit-codes.ts';
import { type Command, flagsOf, parse, positionsOf } from './command.ts';
import { findCommand } from './select.ts';

// Each asks `fig-deploy completion <shell> -- <words>`, and offers files where the answer's first line says so.
const SCRIPTS: Readonly<Record<string, string>> = {
  bash: `_fig_deploy() {
  local line current=\${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  while IFS= read -r line; do
    if [[ $line == :files ]]; then
      compopt -o filenames 2>/dev/null
      while IFS= read -r line; do COMPREPLY+=("$line"); done < <(compgen -f -- "$current")
    else
      COMPREPLY+=("$line")
    fi
  done < <("$1" completion bash -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
  [[ \${COMPREPLY[0]-} != *= ]] || compopt -o nospace 2>/dev/null
}
complete -o default -F _fig_deploy fig-deploy`,
  zsh: `_fig_deploy() {
  local -a found
  found=(\${(f)"$($words[1] completion zsh -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  [[ $found[1] == :files ]] && shift found && _files
  compadd -S '' -- \${(M)found:#*=}
  compadd -- \${found:#*=}
}
compdef _fig_deploy fig-deploy`,
  fish: `function __fig_deploy
  set -l words (commandline -opc)
  set -l current (commandline -ct)
  for line in (fig-deploy completion fish -- $words[2..-1] "$current" 2>/dev/null)
    if test "$line" = :files
      __fish_complete_path "$current"
    else
      printf '%s\\n' $line
    end
  end
end
complete -c fig-deploy -f -a '(__fig_deploy)'`,
};

const FILES = ':files';

export function completion(commands: () => readonly Command[]): Command {
  return {
    name: 'completion',
    inventory: false,
    usage: 'completion <bash|zsh|fish>',
    summary: 'Print a script for shell completion',
    details:
      'Add eval "$(fig-deploy completion bash)" to ~/.bashrc, the same with zsh to ~/.zshrc after compinit, or "fig-deploy completion fish | source" to config.fish.',
    groups: [],
    complete: (words) => (words.length === 0 ? Object.keys(SCRIPTS) : []),
    async run(invocation) {
      const { words, tail } = parse(invocation);
      const [shell = ''] = words;
      if (words.length !== 1 || !Object.hasOwn(SCRIPTS, shell))
        throw new UsageError('completion needs a shell: bash, zsh or fish.');
      const current = tail.at(-1);
      const lines =
        current === undefined
          ? linesOf(SCRIPTS[shell] ?? '')
          : (await candidates(commands(), tail.slice(0, -1), current)).filter(
              (word) => word === FILES || word.startsWith(current),
            );
      invocation.screen.print('stdout', lines);
      return EXIT.success;
    },
  };
}

// It loads none of the user's files: pressing Tab must not run code.
async function candidates(commands: readonly Command[], before: readonly string[], current: string): Promise<string[]> {
  const line = splitCommandLine(before, FLAGS);
  if (line.mistake || before.includes('--')) return [FILES];
  const command = findCommand(commands, line.words);
  if (current.startsWith('-')) return Object.keys(command ? flagsOf(command) : FLAGS).map((name) => `--${name}`);
  if (command) {
    const words = (await command.complete?.(positionsOf(command, line).words)) ?? [];
    return words.some((word) => word.startsWith(current)) ? words : [FILES];
  }
  const afterInventory = line.words.length > 0;
  const names = commands
    .filter(({ inventory, matches }) => inventory === afterInventory && !matches)
    .map(({ name }) => name);
  return [FILES, ...names, ...(afterInventory && current ? (await OPERATIONS.builtIn()).keys() : [])];
}
