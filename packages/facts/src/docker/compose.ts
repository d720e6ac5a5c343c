import { arg, fact, type OutputOf, type ShellCommand, sh, UnknownError } from '@fig-deploy/core';
import { pathWord } from '../files/internal.ts';
import { words } from '../words.ts';

/** Which Compose project is meant. */
export const COMPOSE_PROJECT = {
  /** The project's directory on the host. */
  projectDirectory: arg.name(),
  /** Compose files, relative to that directory, later ones overriding earlier. By default Compose looks for its usual names. */
  files: arg.list(arg.name()).default([]),
  /** The project's name. By default Compose takes it from the file or the directory. */
  projectName: arg.name().optional(),
  /** The program to run. By default `docker compose` where the host has it, or else `docker-compose`. */
  composeCommand: words.optional(),
};

type ComposeProject = OutputOf<typeof COMPOSE_PROJECT>;

export const COMPOSE_LABEL = 'com.docker.compose';

/** Enters the project, defines the function `compose`, and sets `$own` to a filter for the project's containers. */
export function enterProject({ projectDirectory, files, projectName, composeCommand }: ComposeProject): ShellCommand {
  const options = [...(projectName ? [`--project-name=${projectName}`] : []), ...files.map((file) => `--file=${file}`)];
  const run = (program: string[]): ShellCommand => sh`${program} --project-directory "$PWD" ${options} "$@"`;
  const body = composeCommand
    ? run(composeCommand)
    : sh`if docker compose version >/dev/null 2>&1; then ${run(['docker', 'compose'])}; else ${run(['docker-compose'])}; fi`;
  return sh`CDPATH= cd ${pathWord(projectDirectory)} || exit
compose() { ${body}; }
own=label=${COMPOSE_LABEL}.${projectName ? `project=${projectName}` : sh`project.working_dir=$PWD`}`;
}

export interface ComposeServicesValue {
  /** The hash of each service's definition, by its name. */
  readonly wanted: ReadonlyMap<string, string>;
  readonly containers: readonly { service: string; hash: string; running: boolean; latestImage: boolean }[];
}

const FORMAT = `{{index .Config.Labels "${COMPOSE_LABEL}.service"}} {{index .Config.Labels "${COMPOSE_LABEL}.config-hash"}} {{.State.Running}} {{.Image}} {{.Config.Image}}`;

/** What a project's files ask for, and the containers that it has. */
export const ComposeServices = fact({
  name: 'docker.ComposeServices',
  args: COMPOSE_PROJECT,
  requiresCommand: 'docker',
  command: (project) => sh`${enterProject(project)}
compose config --hash='*' || exit
ids=$(docker ps --all --quiet --filter "$own" --filter label=${COMPOSE_LABEL}.oneoff=False) || exit
[ -z "$ids" ] || docker container inspect --format ${FORMAT} $ids | while read -r service hash running id image; do
  echo "$service $hash $running $id $(docker image inspect --format '{{.Id}}' -- "$image" 2>/dev/null)"
done`,
  process(lines): ComposeServicesValue {
    const rows = lines.map((line) => line.split(' '));
    return {
      wanted: new Map(rows.filter((row): row is [string, string] => row.length === 2)),
      containers: rows
        .filter((row) => row.length > 2)
        .map(([service = '', hash = '', running, id, latest]) => ({
          service,
          hash,
          running: running === 'true',
          latestImage: id === latest,
        })),
    };
  },
  async predict(): Promise<ComposeServicesValue> {
    throw new UnknownError("an earlier operation may change the project's files or images");
  },
});
