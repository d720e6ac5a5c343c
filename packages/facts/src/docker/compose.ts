import { arg, type OutputOf, type ShellCommand, sh } from '@fig-deploy/core';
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

/**
 * Enters the project, defines the function `compose`, and `bare_compose` without the project's files, and sets `$own` to
 * a filter for the project's containers.
 */
export function enterProject({ projectDirectory, files, projectName, composeCommand }: ComposeProject): ShellCommand {
  const options = projectName ? [`--project-name=${projectName}`] : [];
  const define = (program: string[]): ShellCommand =>
    sh`bare_compose() { ${program} --project-directory "$PWD" ${options} "$@"; }`;
  const defined = composeCommand
    ? define(composeCommand)
    : sh`if docker compose version >/dev/null 2>&1; then ${define(['docker', 'compose'])}; else ${define(['docker-compose'])}; fi`;
  return sh`CDPATH= cd ${pathWord(projectDirectory)} || exit
${defined}
compose() { bare_compose ${files.map((file) => `--file=${file}`)} "$@"; }
own=label=${COMPOSE_LABEL}.${projectName ? `project=${projectName}` : sh`project.working_dir=$PWD`}`;
}
