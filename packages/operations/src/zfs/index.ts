export { dataset } from './dataset.ts';
export { filesystem } from './filesystem.ts';
export { snapshot } from './snapshot.ts';
export { volume } from './volume.ts';
