export * as facts from './modules.ts';
