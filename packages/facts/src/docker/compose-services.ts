import { fact, sh, UnknownError } from '@fig-deploy/core';
import { unknownLine } from '../tool-output.ts';
import { COMPOSE_LABEL, COMPOSE_PROJECT, enterProject } from './compose.ts';

export interface ComposeService {
  /** The hashes that a container of it may have. */
  hashes: string[];
  /** 0 for one that a provider runs, outside any container. */
  replicas: number;
  /** Another service waits for it to complete. */
  awaited: boolean;
}

export interface ComposeContainer {
  readonly id: string;
  readonly service: string;
  readonly hash: string;
  readonly status: string;
  readonly exitCode: number;
  /** How long its last run took, if that has ended. */
  readonly seconds: number;
  readonly latestImage: boolean;
}

export interface ComposeServicesValue {
  /** The services that `up` starts. */
  readonly wanted: ReadonlyMap<string, Readonly<ComposeService>>;
  /** Those and the services of other profiles. */
  readonly known: ReadonlySet<string>;
  readonly containers: readonly ComposeContainer[];
}

const label = (name: string): string => `{{index .Config.Labels "${COMPOSE_LABEL}.${name}"}}`;
const STATE = ['Status', 'ExitCode', 'StartedAt', 'FinishedAt'].map((field) => `{{.State.${field}}}`).join(' ');
const FORMAT = `{{.Config.Image}} {{.Image}} {{.Id}} ${label('service')} ${label('config-hash')} ${STATE}`;

// Compose prints its model in one fixed layout. It holds every variable's value, so only these facts leave the host.
const MODEL = `{ gsub(/["']/, "") }
/^[^ ]/ { top = $1 }
top != "services:" { next }
/^  [^ ]/ { service = $1; sub(/:$/, "", service) }
/^    [^ ]/ { key = $1 }
/^    scale: [0-9]+$/ || (key == "deploy:" && /^      replicas: [0-9]+$/) { print "replicas", service, $2 }
/^    provider:$/ { print "replicas", service, 0 }
key == "depends_on:" && /^      [^ ]/ { other = $1; sub(/:$/, "", other) }
key == "depends_on:" && /^        condition: service_completed_successfully$/ { print "awaited", other }`;

/** What a project's files ask for, and the containers that it has. */
export const ComposeServices = fact({
  name: 'docker.ComposeServices',
  args: COMPOSE_PROJECT,
  requiresCommand: 'docker',
  dependsOn: ['/', 'containers', 'services'],
  // Compose 2 hashes a service with its env files when it starts it, but without them for `--hash`. In the model they
  // are merged in.
  command: (project) => sh`${enterProject(project)}
model=$(compose config) && hashes=$(compose config --hash='*') || exit
name=$(printf '%s\n' "$model" | sed -n 's/^name: //p' | tr -d "\"'")
[ -z "$name" ] || own=label=${COMPOSE_LABEL}.project=$name
ids=$(docker ps --all --quiet --filter "$own" --filter label=${COMPOSE_LABEL}.oneoff=False) || exit
[ -n "$ids$name" ] || ids=$(compose ps --quiet) || exit
{ printf '%s\n' "$hashes"
  [ -z "$name" ] || [ -z "$ids" ] || printf '%s\n' "$model" | bare_compose --file - config --hash='*' 2>/dev/null
} | sed -n 's/^./hash &/p'
printf '%s\n' "$model" | awk ${MODEL}
[ -n "$ids" ] || exit 0
containers=$(docker container inspect --format ${FORMAT} $ids) || exit
printf '%s\n' "$containers" | while read -r image id container service rest; do
  [ "$(docker image inspect --format '{{.Id}}' -- "$image" 2>/dev/null)" = "$id" ] && age=latest || age=old
  echo "container $age $container $service $rest"
  printf '%s\n' "$hashes" | cut -d' ' -f1 | grep -qxF -e "$service" || [ -n "\${profiles+set}" ] || {
    profiles=$(compose config --profiles 2>/dev/null | paste -sd, -)
    [ -z "$profiles" ] || (export COMPOSE_PROFILES="$profiles"; compose config --services) | sed 's/^/known /'
  } </dev/null
done`,
  process: parseServices,
  async predict(): Promise<ComposeServicesValue> {
    throw new UnknownError("an earlier operation may change the project's files or images");
  },
});

const SERVICE_LINE = /^(?:(hash) (\S+) ([\da-f]+)|(replicas) (\S+) (\d+)|(awaited|known) (\S+))$/;
const CONTAINER_LINE = /^container (latest|old) (\S+) (\S+) (\S*) ([a-z]+) (-?\d+) (\S+) (\S+)$/;

function parseServices(lines: readonly string[]): ComposeServicesValue {
  const wanted = new Map<string, ComposeService>();
  const known = new Set<string>();
  const containers: ComposeContainer[] = [];
  for (const line of lines) {
    const [, age, id, service, hash = '', status, exitCode, started, finished] = CONTAINER_LINE.exec(line) ?? [];
    if (id && service && status && started && finished) {
      const seconds = (Date.parse(finished) - Date.parse(started)) / 1000;
      containers.push({
        id,
        service,
        hash,
        status,
        exitCode: Number(exitCode),
        seconds,
        latestImage: age === 'latest',
      });
      continue;
    }
    const [kind, name, value = ''] = SERVICE_LINE.exec(line)?.slice(1).filter(Boolean) ?? [];
    if (!name) throw unknownLine('docker', line);
    known.add(name);
    const entry = wanted.get(name) ?? { hashes: [], replicas: 1, awaited: false };
    if (kind === 'hash') wanted.set(name, entry).get(name)?.hashes.push(value);
    if (kind === 'replicas') entry.replicas = Number(value);
    if (kind === 'awaited') entry.awaited = true;
  }
  return { wanted, known, containers };
}

/** Whether Docker has containers of a project, which is asked without the project's files. */
export const ComposeHasContainers = fact({
  name: 'docker.ComposeHasContainers',
  args: COMPOSE_PROJECT,
  dependsOn: ['containers'],
  command: ({ projectName, projectDirectory }) =>
    sh`docker ps --all --quiet --filter label=${COMPOSE_LABEL}.${
      projectName ? `project=${projectName}` : `project.working_dir=${projectDirectory.replace(/(.)\/+$/, '$1')}`
    } 2>/dev/null; :`,
  process: (lines): boolean => lines.length > 0,
});
