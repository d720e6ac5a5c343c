export { available, hasDocker, hasTool } from './available.ts';
export { converges, snapshot } from './converges.ts';
export { type HostOptions, startHost, type TestHost } from './host.ts';
export { DEFAULT_IMAGE, type ImageName, image } from './image.ts';
export { CLI, repoPath } from './paths.ts';
export { inventoryFile, named, type Project, parseReport, project, type Report } from './project.ts';
export { online, output, run } from './run.ts';
export { scratch } from './scratch.ts';
export { generateKey, type SshData, sshData, sshOptions } from './ssh-access.ts';
