import { arg, fact, sh } from '@fig-deploy/core';

/** The last lines that a container printed, or why Docker cannot show them. */
export const DockerLog = fact({
  name: 'docker.DockerLog',
  args: { id: arg.name() },
  dependsOn: ['containers'],
  command: ({ id }) => sh`docker logs --tail 10 -- ${id} 2>&1 | tail -c 4000`,
  process: (lines): string => lines.join('\n'),
});
