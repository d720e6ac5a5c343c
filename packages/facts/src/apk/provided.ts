import { arg, fact, sh } from '@fig-deploy/core';
import { ADMIN_PATH } from '../admin-path.ts';
import { SYSTEM_PACKAGES } from '../packaging/areas.ts';

/** Whether an installed package provides a name such as `cmd:dig`, or meets a constraint such as `curl~8.9`. */
export const ApkProvided = fact({
  name: 'apk.ApkProvided',
  dependsOn: SYSTEM_PACKAGES,
  args: { package: arg.name() },
  successExitCodes: [0, 1, 127],
  command: ({ package: name }) => sh`${ADMIN_PATH} apk info -e ${name}`,
  process: (_, { exitCode }): boolean => exitCode === 0,
});
