export { certificate } from './certificate.ts';
export { privateKey } from './private-key.ts';
