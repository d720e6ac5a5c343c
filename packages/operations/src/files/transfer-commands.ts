import { createHash } from 'node:crypto';
import { closeSync, openSync, type PathLike, readSync } from 'node:fs';
import { basename, isAbsolute, relative } from 'node:path';
import { ArgumentError, arg, checkArguments, type InputOf, restsOn, type ShellCommand, sh } from '@fig-deploy/core';
import { fileEffects, pathArg, pathWord } from '@fig-deploy/facts';
import { ATTRIBUTES, VALIDATE } from './arguments.ts';
import { step } from './change/command.ts';
import { attributeTerms, writeTerm } from './change/terms.ts';
import { requireLocal, resolveLocal } from './local/find-local.ts';
import { fileContent, reading } from './local/local-content.ts';
import { localSink, type SinkOptions } from './local/local-sink.ts';
import { contentOf } from './write/content.ts';
import { writeScript } from './write/script.ts';

const UPLOAD = {
  /** The file on the host. Its directory must exist. */
  dest: pathArg(),
  /** A local file, absolute or relative to the current directory. */
  src: arg.name().optional(),
  /** The content itself, in place of `src`. */
  content: arg.union(arg.string(), arg.bytes()).optional(),
  ...ATTRIBUTES,
  ...VALIDATE,
};

const DOWNLOAD = {
  /** The file on the host. */
  src: pathArg(),
  /** The local file, absolute or relative to the current directory. Its folder must exist. */
  dest: arg.name(),
};

/**
 * A command for an operation to yield, which writes a file on the host as safely as `files.put` does, but without
 * comparing first.
 */
export function upload(args: InputOf<typeof UPLOAD>): ShellCommand {
  const { dest, src, content, ...options } = checkArguments('upload', UPLOAD, args);
  if ((src === undefined) === (content === undefined)) throw new ArgumentError('upload: give either src or content.');
  const file = src === undefined ? undefined : requireLocal(src, [process.cwd()], 'file', 'Use files.sync.');
  const body = file ? fileContent(file) : contentOf(content ?? '');
  const sha256 = file ? reading(file.path, hashNow) : (body.sha256() as string);
  if (src !== undefined) restsOn(isAbsolute(src) ? basename(src) : src, () => sha256);
  return step(
    writeScript({ ...options, path: dest, physical: false, lock: dest, supply: { sha256, size: body.size } }),
    {
      label: `write ${dest}`,
      input: body.input(),
      effects: [fileEffects.written(dest, body, options)],
      changes: [{ kind: 'content', path: dest }],
      terms: () => [writeTerm(dest, { source: sha256, validate: options.validate }), ...attributeTerms(dest, options)],
    },
  );
}

/** A command for an operation to yield, which fetches a file from the host. The local file is replaced in one step. */
export function download(args: InputOf<typeof DOWNLOAD>): ShellCommand {
  const { src, dest } = checkArguments('download', DOWNLOAD, args);
  return fetchFile(src, resolveLocal(process.cwd(), dest));
}

export function fetchFile(src: string, dest: string, options?: SinkOptions): ShellCommand {
  const script = sh`path=${pathWord(src)}
[ -f "$path" ] || [ ! -e "$path" ] || { echo "$path is not a regular file." >&2; exit 1; }
cat "$path"`;
  return step(script, {
    label: `fetch ${src} to ${dest}`,
    output: localSink(dest, options),
    effects: [],
    terms: () => [{ text: `fetch ${src} to ${relative(process.cwd(), dest)}` }],
  });
}

// A command is built synchronously, so this cannot wait for a stream.
function hashNow(name: PathLike): string {
  const hash = createHash('sha256');
  const chunk = Buffer.allocUnsafe(1024 * 1024);
  const descriptor = openSync(name, 'r');
  try {
    for (let length = readSync(descriptor, chunk); length > 0; length = readSync(descriptor, chunk)) {
      hash.update(chunk.subarray(0, length));
    }
  } finally {
    closeSync(descriptor);
  }
  return hash.digest('hex');
}
