export { snapPackage as package } from './package.ts';
