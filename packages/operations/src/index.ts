export { decrypt, isEncrypted } from './encryption/index.ts';
export * as server from './server/index.ts';
