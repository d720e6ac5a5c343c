import { apk } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

testSamples(
  ['apk'],
  {
    'apk info -v': 'musl-1.2.5-r0\nca-certificates-bundle-20240705-r0\npy3-pip-24.0-r2\ncurl-8.9.0-r0\n',
    'apk info -e nginx': { exitCode: 1 },
    'apk info -e cmd:pip': 'py3-pip\n',
    'apk upgrade --simulate':
      '(1/2) Installing libpsl (0.21.5-r1)\n(2/2) Upgrading curl (8.9.0-r0 -> 8.9.1-r2)\nOK: 14 MiB in 25 packages\n',
  },
  {
    'installs what is missing or at another version': {
      deploy: () => apk.packages({ packages: ['musl', 'nginx@edge', 'curl=8.9.1-r2'] }),
      runs: ['apk --wait 300 add nginx@edge curl=8.9.1-r2'],
    },
    'names with dashes, a pin that holds and a provided name are no change': {
      deploy: () => apk.packages({ packages: ['ca-certificates-bundle', 'py3-pip=24.0-r2', 'cmd:pip'], update: true }),
      runs: ['apk --wait 300 update'],
      status: 'unchanged',
    },
    'a range is left to apk, and is no change if nothing came of it': {
      deploy: () => apk.packages({ packages: 'curl~8.9' }),
      replies: { 'apk --wait 300 info -v': 'curl-8.9.0-r0\n' },
      runs: ['apk --wait 300 add curl~8.9'],
      status: 'unchanged',
    },
    'upgrades only what is outdated': {
      deploy: () => apk.packages({ packages: ['musl', 'curl'], latest: true }),
      runs: ['apk --wait 300 add --upgrade curl'],
    },
    'removes what is installed': {
      deploy: () => apk.packages({ packages: ['curl', 'nginx'], present: false }),
      replies: { 'apk info -e curl': { exitCode: 1 } },
      runs: ['apk --wait 300 del curl'],
    },
    'fails where apk keeps a package for another': {
      deploy: () => apk.packages({ packages: 'musl', present: false }),
      replies: { 'apk info -e musl': 'musl\n' },
      runs: ['apk --wait 300 del musl'],
      error: 'still need musl',
    },
    'upgrades everything': { deploy: () => apk.upgrade(), runs: ['apk --wait 300 upgrade'] },
    'an upgrade with nothing to do is no change': {
      deploy: () => apk.upgrade({ available: true }),
      replies: { 'apk upgrade --simulate --available': 'OK: 14 MiB in 25 packages\n' },
      runs: [],
    },
  },
);
