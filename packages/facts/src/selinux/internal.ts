export { SEBootBooleans } from './booleans.ts';
export { selinuxName } from './names.ts';
export { selinuxProtocol } from './ports.ts';
