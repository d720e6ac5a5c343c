export { daemonReload } from './daemon-reload.ts';
export { service } from './service.ts';
