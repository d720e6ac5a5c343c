export { ZfsFamily } from './family.ts';
export { ZfsNamedProperties, zfsName } from './properties.ts';
