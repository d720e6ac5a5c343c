import { apk } from 'fig-deploy';
import { testUnchecked } from '../support/unchecked.ts';

// The replies are apk 2.14's own. e2e/next/apk.test.ts runs the real tool.
testUnchecked(
  ['apk'],
  {
    'apk info -v': 'e-app-1.0-r0\ne-file-1.0-r0\ne-lib-1.0-r0\ne-up-1.0-r0\n',
    'apk info -e e-pin': { exitCode: 1 },
    'apk upgrade --simulate': '(1/1) Upgrading e-up (1.0-r0 -> 2.0-r0)\nOK: 0 MiB in 3 packages\n',
  },
  {
    'installs what is missing': {
      deploy: () => apk.packages({ packages: 'e-pin' }),
      replies: { 'apk --simulate add e-pin': '(1/1) Installing e-pin (2.0-r0)\nOK: 0 MiB in 5 packages\n' },
      runs: ['apk --wait 300 add e-pin'],
    },
    'removes what is installed': {
      deploy: () => apk.packages({ packages: ['e-app', 'e-pin'], present: false }),
      replies: {
        'apk --simulate del e-app':
          '(1/2) Purging e-app (1.0-r0)\n(2/2) Purging e-lib (1.0-r0)\nOK: 0 MiB in 1 packages\n',
        'apk info -e e-app': { exitCode: 1 },
      },
      runs: ['apk --wait 300 del e-app'],
    },
    'fails where apk keeps a package for another': {
      deploy: () => apk.packages({ packages: 'e-lib', present: false }),
      replies: {
        'apk --simulate del e-lib':
          'World updated, but the following packages are not removed due to:\n  e-lib: e-app\n\nOK: 0 MiB in 3 packages\n',
        'apk info -e e-lib': 'e-lib\n',
      },
      runs: ['apk --wait 300 del e-lib'],
      error: 'still need e-lib',
    },
    'upgrades everything': { deploy: () => apk.upgrade(), runs: ['apk --wait 300 upgrade'] },
    'an upgrade with nothing to do is no change': {
      deploy: () => apk.upgrade({ available: true }),
      replies: { 'apk upgrade --simulate --available': 'OK: 0 MiB in 4 packages\n' },
      runs: [],
    },
  },
);
