import { defineConfig } from 'tsdown';

// One flat folder with names intact: the engine tells its own stack frames from a user's by folder and by name.
export default defineConfig({
  entry: {
    cli: 'packages/cli/src/cli.ts',
    index: 'packages/cli/src/index.ts',
    hooks: 'packages/cli/src/load/hooks.ts',
  },
  target: 'node20.19',
  fixedExtension: false,
  hash: false,
  dts: false,
  deps: { onlyBundle: false },
  // yargs/helpers would otherwise bring in all of yargs' platform code, for its parser alone.
  treeshake: { moduleSideEffects: (id) => !id.includes('/node_modules/yargs/') },
  report: false,
  logLevel: 'warn',
});
