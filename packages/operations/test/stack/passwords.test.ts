import { mysql, postgres } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

// Each stand-in answers every query and statement alike: with no such account.
testSamples(
  ['mariadb', 'psql'],
  {
    'mariadb --default-character-set=utf8mb4 --batch --binary-mode --skip-column-names': '',
    'psql --no-password --no-psqlrc --quiet --no-align --tuples-only --set ON_ERROR_STOP=1': '',
  },
  {
    'a MySQL password stays masked under SQL quoting': {
      deploy: () => mysql.user({ user: 'app', password: "it's-mine" }),
      runs: [],
      status: 'changed',
      hidden: '-mine',
    },
    'so does a PostgreSQL password that is sent as it is': {
      deploy: () => postgres.role({ role: 'app', password: "c'est-à-moi" }),
      runs: [],
      status: 'changed',
      hidden: '-moi',
    },
    'and the verifier of one that is not': {
      deploy: () => postgres.role({ role: 'app', password: 'plain-password' }),
      runs: [],
      status: 'changed',
      hidden: 'SCRAM',
    },
  },
);
