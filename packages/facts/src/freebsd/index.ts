export { ServiceStatus } from './service.ts';
export { Sysrc } from './sysrc.ts';
