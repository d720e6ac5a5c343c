import { pythonName } from '@fig-deploy/facts';
import type { Wanted } from '../packaging/manager.ts';

const ARCHIVE = /\.(whl|zip|tar\.\w+|tgz)$/;

/** Splits a requirement into its name and the rest: extras, versions and markers. A URL or a path is opaque. */
export function parseRequirement(spec: string): Omit<Wanted, 'spec'> {
  const [, name, rest] = /^(\w[\w.-]*)\s*([[(<>=!~;@].*)?$/.exec(spec) ?? [];
  if (!name || (!rest && ARCHIVE.test(name)) || rest?.includes(';')) return { name: spec, opaque: true };
  return { name: pythonName(name), version: rest };
}
