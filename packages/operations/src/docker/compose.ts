import { arg, FactError, operation, sh } from '@fig-deploy/core';
import {
  COMPOSE_LABEL,
  COMPOSE_PROJECT,
  ComposeHasContainers,
  ComposeServices,
  enterProject,
  facts,
} from '@fig-deploy/facts';
import { flags } from '../flags.ts';
import { checkProject, forecast, mustStart, warnOfRestartingServices } from './compose-state.ts';
import { REPEATABLE } from './obtain-image.ts';
import { SETTLE } from './started.ts';

const CHANGED = 'The project has changed.';

/**
 * Brings a Compose project up or down. Compose itself decides what to recreate; it is a change only if a container,
 * network or volume came or went, or a container started. Use `env` for the variables that its files refer to.
 *
 * Compose runs a service that has finished again each time. That is no change if another service waits for it to
 * complete, or if its last run ended with 0 within a second. After a change, each container is judged as by `docker.container`.
 *
 * @example
 * docker.compose({ projectDirectory: '/srv/app' });
 */
export const compose = operation({
  name: 'docker.compose',
  args: {
    ...COMPOSE_PROJECT,
    /** `true` for `up`, `false` for `down`. Without its directory, a project counts as down. */
    present: arg.boolean().default(true),
    /** When to pull images. `never` needs Compose 2. */
    pull: arg.oneOf('always', 'missing', 'never').default('missing'),
    /** Build images even if the host has them. They get no provenance record, with which each build would differ. */
    build: arg.boolean().default(false),
    /** Recreate the containers on every run. */
    forceRecreate: arg.boolean().default(false),
    /** Remove the containers of services that the files no longer name. */
    removeOrphans: arg.boolean().default(true),
    /** With `present: false`, also remove the project's volumes and their data. */
    removeVolumes: arg.boolean().default(false),
  },
  subject: ({ projectName, projectDirectory }) => projectName ?? projectDirectory,
  verify: true,
  // Its containers may mount any path.
  touches: ['containers', 'network', 'firewall', '/'],
  async *plan({ present, pull, build, forceRecreate, removeOrphans, removeVolumes, ...project }, context) {
    const { host, state, preview, checking } = context;
    const { projectDirectory } = project;
    if (!present && !(await host.getFact(facts.files.Directory, { path: projectDirectory }))) {
      if (await host.getFact(ComposeHasContainers, project))
        state.warn(`${projectDirectory} does not exist, so the project's containers cannot be brought down.`, host);
      return host.noop(`${projectDirectory} does not exist`);
    }

    // Compose runs either way, since it sees more than the services' hashes tell. It also words its own errors better.
    const services = await host.getFact(ComposeServices, project).catch((error) => {
      if (preview || checking || !(error instanceof FactError)) throw error;
      return undefined;
    });
    if (checking) return services && (await checkProject(services, present, context));
    if (services && present) warnOfRestartingServices(services, context);
    const expected = services ? forecast(services, present, removeOrphans) : [];
    const due = present ? services !== undefined && mustStart(services) : expected.length > 0;

    const options = { '--build': build, '--force-recreate': forceRecreate, '--pull': pull === 'never' && pull };
    const action = present ? ['up', '--detach', ...flags(options)] : ['down', ...flags({ '--volumes': removeVolumes })];
    const label = `compose ${action[0]} in ${projectDirectory}`;
    const script = sh`${enterProject(project)}
state() {
  docker ps --quiet --filter "$own"
  for list in 'ps --all' 'network ls' 'volume ls'; do docker $list --quiet --filter label=${COMPOSE_LABEL}.project; done
}
before=$(state | sort)
${present && pull === 'always' ? sh`compose pull --quiet || exit` : []}
${build ? sh`export ${REPEATABLE}` : []}
compose ${action} ${flags({ '--remove-orphans': removeOrphans })} || exit
${present ? sh`[ "$(state | sort)" = "$before" ] || ${SETTLE}` : []}
[ "$(state | sort)" = "$before" ] || echo ${CHANGED}`;
    const command = script.with({
      label,
      changes: expected.map(({ text }) => ({ kind: 'note', text })),
      terms: () => [{ text: label, detail: script.script }, ...expected],
      changedWhen: ({ stdout }) => due || stdout.includes(CHANGED),
    });
    if (!preview) return yield command;

    if (expected.length > 0 || (present && forceRecreate)) yield command.with({ changedWhen: undefined });
    else if (present ? build || pull === 'always' : removeVolumes) yield command;
    else yield command.with({ changedWhen: false, effects: [], touches: [] });
  },
});
