export { Acl } from './acl.ts';
export { Block, FileContents, FindInFile } from './contents.ts';
export type { FileEntry } from './entry.ts';
export { FindDirectories, FindFiles, FindLinks } from './find.ts';
export { Flags } from './flags.ts';
export { Md5File, Sha1File, Sha256File, Sha384File } from './hashes.ts';
export { NewerThan } from './newer-than.ts';
export { Env, Ini, Json, Toml, Yaml } from './settings.ts';
export { Directory, File, Link, Socket, Stat } from './stat.ts';
