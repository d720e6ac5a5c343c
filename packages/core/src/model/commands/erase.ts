import { sh } from './shell.ts';

/** Defines `erase PATH...`. Only directories are opened up: a file may be a hard link to one that is in use. */
export const ERASE = sh`erase() { rm -rf "$@" 2>/dev/null || { find "$@" -type d -exec chmod u+rwx {} \; ; rm -rf "$@"; }; }`;
