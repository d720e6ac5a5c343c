import { arg, operation, sh } from '@fig-deploy/core';
import {
  COMPOSE_LABEL,
  COMPOSE_PROJECT,
  ComposeServices,
  type ComposeServicesValue,
  enterProject,
  facts,
} from '@fig-deploy/facts';
import { flags } from '../flags.ts';

const CHANGED = 'The project has changed.';

/**
 * Brings a Compose project up or down. Compose itself decides what to recreate; it is a change only if a container,
 * network or volume came or went, or a container started. Use `env` for the variables that its files refer to.
 *
 * @example
 * docker.compose({ projectDirectory: '/srv/app' });
 * @sampleOnly The `docker compose` plugin. The test host has `docker-compose` 1.29, which is given the same commands.
 */
export const compose = operation({
  name: 'docker.compose',
  args: {
    ...COMPOSE_PROJECT,
    /** `true` for `up`, `false` for `down`. Without its directory, a project counts as down. */
    present: arg.boolean().default(true),
    /** When to pull images. `never` needs Compose 2. */
    pull: arg.oneOf('always', 'missing', 'never').default('missing'),
    /** Build images even if the host has them. */
    build: arg.boolean().default(false),
    /** Recreate the containers on every run. */
    forceRecreate: arg.boolean().default(false),
    /** Remove the containers of services that the files no longer name. */
    removeOrphans: arg.boolean().default(true),
    /** With `present: false`, also remove the project's volumes and their data. */
    removeVolumes: arg.boolean().default(false),
  },
  subject: ({ projectName, projectDirectory }) => projectName ?? projectDirectory,
  async *plan({ present, pull, build, forceRecreate, removeOrphans, removeVolumes, ...project }, { host, preview }) {
    if (!present && !(await host.getFact(facts.files.Directory, { path: project.projectDirectory })))
      return host.noop(`${project.projectDirectory} does not exist`);

    const options = { '--build': build, '--force-recreate': forceRecreate, '--pull': pull === 'never' && pull };
    const action = present ? ['up', '--detach', ...flags(options)] : ['down', ...flags({ '--volumes': removeVolumes })];
    const command = sh`${enterProject(project)}
state() {
  docker ps --quiet --filter "$own"
  for list in 'ps --all' 'network ls' 'volume ls'; do docker $list --quiet --filter label=${COMPOSE_LABEL}.project; done
}
before=$(state | sort)
${present && pull === 'always' ? sh`compose pull --quiet || exit` : []}
compose ${action} ${flags({ '--remove-orphans': removeOrphans })} || exit
[ "$(state | sort)" = "$before" ] || echo ${CHANGED}`.with({
      label: `compose ${action[0]} in ${project.projectDirectory}`,
      changedWhen: ({ stdout }) => stdout.includes(CHANGED),
    });
    if (!preview) return yield command;

    // Only a forecast: Compose runs either way, since it sees more than the services' hashes tell.
    const services = await host.getFact(ComposeServices, project);
    const differs = present ? forceRecreate || !isUp(services, removeOrphans) : services.containers.length > 0;
    if (differs) yield command.with({ changedWhen: undefined });
    else if (present ? build || pull === 'always' : removeVolumes) yield command;
    else yield command.with({ changedWhen: false, effects: [] });
  },
});

function isUp({ wanted, containers }: ComposeServicesValue, removeOrphans: boolean): boolean {
  return (
    [...wanted.keys()].every((name) => containers.some(({ service }) => service === name)) &&
    containers.every(({ service, hash, running, latestImage }) =>
      wanted.has(service) ? wanted.get(service) === hash && running && latestImage : !removeOrphans,
    )
  );
}
