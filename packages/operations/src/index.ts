export { decrypt, isEncrypted } from './encryption/index.ts';
