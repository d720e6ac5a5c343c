/** Our option for each of pyinfra's and Ansible's that is spelled otherwise. */
export const FOREIGN_FLAGS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    user: ['ssh-user', 'u'],
    port: ['ssh-port'],
    key: ['ssh-key', 'private-key', 'key-file'],
    'ssh-password-prompt': ['ssh-password', 'password', 'ask-pass', 'k'],
    'ssh-key-password-prompt': ['ssh-key-password', 'key-password'],
    'use-sudo-password': ['ask-become-pass', 'K'],
    sudo: ['become', 'b'],
    'sudo-user': ['become-user'],
    data: ['extra-vars', 'e'],
    parallel: ['forks', 'f'],
    limit: ['l'],
    only: ['tags', 't'],
    skip: ['skip-tags'],
    'debug-operations': ['list-tasks'],
    verbose: ['debug', 'debug-all'],
  }).flatMap(([ours, theirs]) => theirs.map((name) => [name, ours] as const)),
);
