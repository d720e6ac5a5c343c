export * as apt from './apt/index.ts';
export * as files from './files/index.ts';
export { download, upload } from './files/transfer-commands.ts';
export * as server from './server/index.ts';
export * as systemd from './systemd/index.ts';
