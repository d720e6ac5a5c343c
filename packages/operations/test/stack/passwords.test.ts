import { docker, postgres, secret } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

// The stand-in answers every query and statement alike: with no such account.
testSamples(
  ['psql'],
  {
    'psql --no-password --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1': '',
  },
  {
    'a PostgreSQL password that is sent as it is stays masked under SQL quoting': {
      deploy: () => postgres.role({ role: 'app', password: "c'est-à-moi", verify: false }),
      runs: [],
      status: 'changed',
      hidden: '-moi',
    },
    'and the verifier of one that is not': {
      deploy: () => postgres.role({ role: 'app', password: 'plain-password', verify: false }),
      runs: [],
      status: 'changed',
      hidden: 'SCRAM',
    },
  },
);

testSamples(
  [],
  {},
  {
    "a secret in a container's command stays masked in its label": {
      deploy: () =>
        docker.container({
          container: 'app',
          image: 'app:1',
          command: [secret('say"-sesame')],
          start: false,
          verify: false,
        }),
      files: { 'bin/docker': '#!/bin/sh\n[ "$2 $3" != "inspect --" ] || { echo No such object >&2; exit 1; }\n' },
      runs: [],
      status: 'changed',
      hidden: 'sesame',
    },
  },
);
