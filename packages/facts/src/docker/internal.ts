export { COMPOSE_LABEL, COMPOSE_PROJECT, ComposeServices, type ComposeServicesValue, enterProject } from './compose.ts';
export { DockerLogin } from './login.ts';
export type { DockerContainerValue, DockerImageValue } from './objects.ts';
