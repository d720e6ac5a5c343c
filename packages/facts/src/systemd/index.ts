export { SystemdEnabled } from './enabled.ts';
export { SystemdStatus } from './status.ts';
export { SystemdUnit } from './unit.ts';
