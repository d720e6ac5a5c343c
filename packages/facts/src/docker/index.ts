export {
  DockerContainer,
  DockerContainers,
  DockerImage,
  DockerImages,
  DockerNetwork,
  DockerNetworks,
  DockerVolume,
  DockerVolumes,
} from './inspect.ts';
export { DockerSystemInfo } from './system-info.ts';
