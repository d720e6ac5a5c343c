export { service } from './service.ts';
export { sysrc } from './sysrc.ts';
