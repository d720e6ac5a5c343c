/** Far above real use, and low enough that a broken or hostile file is refused before it exhausts memory. */
export const LIMITS = {
  fileMiB: 64,
  yamlMiB: 8,
  /** Of values, of groups and of folders. */
  depth: 100,
  /** In one YAML file, counting an alias as all that it stands for. */
  values: 5_000_000,
  hosts: 100_000,
} as const;

export const MIB = 1024 * 1024;
