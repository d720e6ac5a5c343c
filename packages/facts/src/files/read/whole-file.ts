import { fact, type ShellCommand, sh } from '@fig-deploy/core';
import { decodeText, hasStrayBytes } from '../byte-text.ts';
import { pathWord } from '../path.ts';
import { type Algorithm, chooseHasher, parseChecksums } from './checksums.ts';

/** The largest file that is read into memory, for an edit or a diff. */
export const TEXT_LIMIT = 16 * 1024 * 1024;

/** One file's bytes, where `Lookup` did not bring them. */
export const Bytes = fact<Buffer, { path: string }>({
  name: 'files.Bytes',
  dependsOn: ({ path }) => [path],
  command: ({ path }) =>
    sh`path=${pathWord(path)}; [ -f "$path" ] || { echo "$path is no longer a file" >&2; exit 1; }; cat "$path"`,
  process: (_lines, { stdout }) => stdout,
});

interface ChecksumArgs {
  readonly path: string;
  readonly algorithm: Algorithm;
}

/** Hashes of regular files of any size, by physical path, with one process for each algorithm. */
export const Checksum = fact<string, ChecksumArgs>({
  name: 'files.Checksum',
  dependsOn: ({ path }) => [path],
  batch: {
    command(all): ShellCommand {
      const algorithms = [...new Set(all.map(({ algorithm }) => algorithm))];
      const commands = algorithms.map((algorithm) => {
        const paths = all.filter((args) => args.algorithm === algorithm).map(({ path }) => path);
        const [plain, odd] = [false, true].map((stray) =>
          paths.filter((path) => hasStrayBytes(path) === stray).map(pathWord),
        );
        const hasher = sh.raw(`$${algorithm}`);
        // uutils cannot print a name that is not UTF-8.
        return sh`${chooseHasher(algorithm)}
${plain?.length ? sh`find ${plain} -prune -type f -exec ${hasher} {} +` : []}
for path in ${odd ?? []}; do [ -f "$path" ] && sum=$(${hasher} <"$path") && printf '%s  %s\n' "\${sum%% *}" "$path"; done
printf '\0'`;
      });
      return sh.join([sh`cd /`, ...commands]);
    },
    process({ stdout, stderr }, all) {
      const algorithms = [...new Set(all.map(({ algorithm }) => algorithm))];
      const sums = decodeText(stdout).split('\0').map(parseChecksums);
      const complaint = (path: string): string =>
        stderr.split('\n').find((line) => line.includes(path)) ?? `${path}: ${stderr.trim() || 'no longer a file'}`;
      return all.map(
        ({ path, algorithm }) => sums[algorithms.indexOf(algorithm)]?.get(path) ?? new Error(complaint(path)),
      );
    },
  },
});
