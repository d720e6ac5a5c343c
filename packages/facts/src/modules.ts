// Each line is one module of the public `facts` namespace.

export * as apt from './apt/index.ts';
export * as deb from './deb/index.ts';
export * as files from './files/index.ts';
export * as server from './server/index.ts';
export * as systemd from './systemd/index.ts';
