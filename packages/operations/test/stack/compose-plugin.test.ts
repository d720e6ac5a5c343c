import { readFileSync } from 'node:fs';
import { docker } from 'fig-deploy';
import { testSamples } from '../support/samples.ts';

const LABEL = 'label=com.docker.compose';
const COMPOSE = 'docker compose --project-directory /';

// What Compose 2.40 and Docker 28.5 printed for a project that is up: `web` has an env file and waits for `migrate`,
// which has finished, and `none` has no replicas.
const recorded = JSON.parse(readFileSync(new URL('recorded/compose-2.40.json', import.meta.url), 'utf8'));
const inspect = Object.keys(recorded).find((line) => line.startsWith('docker container inspect')) as string;
const model = `${COMPOSE} config`;
const UNAWAITED = { [model]: recorded[model].replace('service_completed_successfully', 'service_started') };

testSamples(
  ['docker', 'docker-compose'],
  {
    ...recorded,
    [`docker ps --quiet --filter ${LABEL}.project.working_dir=/`]: '',
    ...Object.fromEntries(
      ['ps --all', 'network ls', 'volume ls'].map((list) => [`docker ${list} --quiet --filter ${LABEL}.project`, '']),
    ),
    'docker logs --tail 10 -- 0e2c6115f93fd5100627a8dfb9cc6dc5540d0c97654cd883143acf739632b1ab': 'no such table\n',
  },
  {
    'the Compose plugin is preferred, and is no change if nothing came of it': {
      deploy: () => docker.compose({ projectDirectory: '/', pull: 'never' }),
      runs: [`${COMPOSE} up --detach --pull never --remove-orphans`],
      status: 'unchanged',
    },
    'an env file and a finished service are no change in the plan either': {
      async deploy() {
        const compose = docker.compose({ projectDirectory: '/' });
        if (await compose.willChange()) throw new Error('The plan expects a change.');
      },
      runs: [`${COMPOSE} up --detach --remove-orphans`],
      status: 'unchanged',
    },
    'nor is a job that nothing waits for, if it was over at once': {
      deploy: () => docker.compose({ projectDirectory: '/' }),
      replies: { ...UNAWAITED, [inspect]: recorded[inspect].replace('07:54:34.58', '07:54:32.58') },
      runs: [`${COMPOSE} up --detach --remove-orphans`],
      status: 'unchanged',
    },
    'one that ran for longer may have been stopped, so starting it is a change': {
      deploy: () => docker.compose({ projectDirectory: '/' }),
      replies: UNAWAITED,
      runs: [`${COMPOSE} up --detach --remove-orphans`],
    },
    'a service that fails again is a failure': {
      deploy: () => docker.compose({ projectDirectory: '/', verify: true }),
      replies: { [inspect]: recorded[inspect].replace('exited 0', 'exited 1') },
      runs: [`${COMPOSE} up --detach --remove-orphans`],
      error: 'exited with code 1. It printed:\nno such table',
    },
  },
);
