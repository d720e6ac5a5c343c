/** What to do when the error says that this process has run out of file descriptors; otherwise nothing. */
export function descriptorAdvice(error: NodeJS.ErrnoException): string {
  if (error.code !== 'EMFILE' && error.code !== 'ENFILE') return '';
  return ' This process has too many open files: raise the limit with `ulimit -n`, or split the run with --shard.';
}
