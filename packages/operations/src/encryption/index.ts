export { decrypt } from './decrypt.ts';
export { isEncrypted } from './format.ts';
