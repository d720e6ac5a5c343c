import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { hasDocker } from './available.ts';
import { image } from './image.ts';
import { output } from './run.ts';

const PACK = `mkdir /tmp/pack && cd /tmp/pack && cp /usr/bin/ssh . && cp -L $(ldd ssh | grep -oE '/\\S+') . && tar -c .`;
// ssh starts itself by its own name for a jump, so that name must be the wrapper's.
const WRAPPER =
  '#!/bin/sh\nlib=${0%/*}/lib\nexec "$lib"/ld-linux* --library-path "$lib" --argv0 "$0" "$lib/ssh" "$@"\n';

/** Puts the `ssh` of the `sid` image, with the libraries that it needs, first in the tests' PATH. */
export default async function setup(): Promise<(() => void) | undefined> {
  if (process.platform !== 'linux' || !hasDocker()) return undefined;
  const dir = mkdtempSync(join(tmpdir(), 'fig-current-ssh-'));
  const unpack = 'mkdir "$1/lib" && docker run --rm "$2" sh -c "$3" | tar -x -C "$1/lib"';
  await output(['sh', '-c', unpack, 'sh', dir, await image('sid'), PACK]);
  writeFileSync(join(dir, 'ssh'), WRAPPER, { mode: 0o755 });
  process.env.PATH = `${dir}:${process.env.PATH}`;
  return () => rmSync(dir, { recursive: true });
}
