import { docker } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

const LABEL = 'label=com.docker.compose';
const COMPOSE = 'docker compose --project-directory / --project-name=app';

// Model-written. The test host has only docker-compose 1.29.
testSamples(
  ['docker', 'docker-compose'],
  {
    'docker compose version': 'Docker Compose version v2.29.7\n',
    [`${COMPOSE} config --hash=*`]: 'web 5f1c\n',
    [`docker ps --all --quiet --filter ${LABEL}.project=app --filter ${LABEL}.oneoff=False`]: '',
    [`docker ps --quiet --filter ${LABEL}.project=app`]: '',
    ...Object.fromEntries(
      ['ps --all', 'network ls', 'volume ls'].map((list) => [`docker ${list} --quiet --filter ${LABEL}.project`, '']),
    ),
  },
  {
    'the Compose plugin is preferred, and is no change if nothing came of it': {
      deploy: () => docker.compose({ projectDirectory: '/', projectName: 'app', pull: 'never' }),
      runs: [`${COMPOSE} up --detach --pull never --remove-orphans`],
      status: 'unchanged',
    },
  },
);
