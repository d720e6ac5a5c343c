// Each line is one module of the public `facts` namespace.
export * as server from './server/index.ts';
