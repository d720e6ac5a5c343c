export { dockerArea } from './areas.ts';
export { COMPOSE_LABEL, COMPOSE_PROJECT, enterProject } from './compose.ts';
export {
  type ComposeContainer,
  ComposeHasContainers,
  type ComposeService,
  ComposeServices,
  type ComposeServicesValue,
} from './compose-services.ts';
export { DockerLogin } from './login.ts';
export { DockerLog } from './logs.ts';
export type { DockerContainerValue, DockerImageValue } from './objects.ts';
