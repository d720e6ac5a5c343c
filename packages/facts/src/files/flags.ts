import { fact, sh } from '@fig-deploy/core';
import { pathWord } from './path.ts';
import { throughView } from './preview/foresee.ts';
import { HAS_LINUX_STAT } from './read/stat-records.ts';
import { PATH } from './stat.ts';

const PresentFlags = fact<string[], { path: string }>({
  name: 'files.PresentFlags',
  dependsOn: ({ path }) => [path],
  command: ({ path }) =>
    sh`if ${sh.raw(HAS_LINUX_STAT)}; then echo letters; lsattr -d ${pathWord(path)}; else echo names; stat -f %Sf ${pathWord(path)}; fi`,
  process: (lines, { stderr }) => parseFlags(lines, stderr),
});

export function parseFlags([form, line]: string[], stderr: string): string[] {
  // BusyBox's lsattr complains and still exits with 0.
  if (line === undefined) throw new Error(stderr.trim());
  const [flags = ''] = line.split(' ');
  if (!/^[A-Za-z,-]+$/.test(flags)) throw new Error(`the flags came in a form that is not known: ${line}`);
  return flags.split(form === 'letters' ? '' : ',').filter((flag) => flag !== '-' && flag !== '');
}

/**
 * The flags of a file or directory: on Linux the letters of `lsattr`, such as `i`, and on BSD and macOS the names of
 * `chflags`, such as `uchg`. `null` if nothing is there.
 * @sampleOnly the BSD and macOS form; Linux is tested on a real host.
 */
export const Flags = fact({
  name: 'files.Flags',
  args: PATH,
  ...throughView('files.Flags', async (args: { path: string }, view): Promise<readonly string[] | null> => {
    const { path, entry } = await view.locate(args, true);
    if (!entry) return null;
    const { source } = view.overlay.find(path);
    return (
      view.overlay.flagsOf(entry) ??
      ('origin' in source ? view.host.getFact(PresentFlags, { path: source.origin }) : [])
    );
  }),
});
