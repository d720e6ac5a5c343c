import { fact, isPlainObject, sh } from '@fig-deploy/core';
import { jsonIn } from '../json-output.ts';
import type { DockerSystemInfoValue } from './objects.ts';

/** What `docker system info` says, or `null` without Docker. It is an error if the engine does not answer. */
export const DockerSystemInfo = fact({
  name: 'docker.DockerSystemInfo',
  requiresCommand: 'docker',
  dependsOn: ['containers', 'services', 'packages'],
  command: () => sh`docker system info --format '{{json .}}'`,
  default: () => null,
  process(lines): DockerSystemInfoValue | null {
    const info = jsonIn<DockerSystemInfoValue & { ServerErrors?: string[] }>(lines, 'docker', isPlainObject);
    // The client exits with 0 all the same.
    if (info.ServerErrors?.length) throw new Error(info.ServerErrors.join('\n'));
    return info;
  },
});
