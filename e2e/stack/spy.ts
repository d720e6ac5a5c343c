import type { TestHost } from '../support/index.ts';

/** Records the arguments with which programs in /usr/bin are started, as a process list would show them. */
export async function spyOn(host: TestHost, ...programs: string[]): Promise<() => Promise<string>> {
  for (const program of programs)
    await host.write(
      `/usr/local/bin/${program}`,
      `#!/bin/sh\necho "$*" >>/run/arguments\nexec /usr/bin/${program} "$@"\n`,
    );
  await host.sh(`install -m 666 /dev/null /run/arguments; cd /usr/local/bin; chmod +x ${programs.join(' ')}`);
  return () => host.sh('cat /run/arguments');
}
