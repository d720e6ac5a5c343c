export type * from './connection/connection.ts';
export * from './connection/connector.ts';
export * from './errors.ts';
export { quote } from './text/quote.ts';
export { escapeRegExp, MASK, maskSecrets, secret } from './text/secret.ts';
export { didYouMean } from './text/suggest.ts';
