import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { ImagesLast } from './e2e/support/sequencer.ts';

const source = (name: string, file = 'index'): string =>
  fileURLToPath(new URL(`packages/${name}/src/${file}.ts`, import.meta.url));

const built = fileURLToPath(new URL('dist/index.js', import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      '@fig-deploy/core': source('core'),
      '@fig-deploy/connectors': source('connectors'),
      '@fig-deploy/facts': source('facts'),
      '@fig-deploy/templates': source('templates'),
      '@fig-deploy/encryption': source('encryption'),
      '@fig-deploy/inventory/text-file': source('inventory', 'text-file'),
      '@fig-deploy/inventory': source('inventory'),
      '@fig-deploy/operations': source('operations'),
    },
  },
  test: {
    // Tests mostly wait for hosts, so even a small machine is better off with three files at once.
    maxWorkers: Math.max(3, availableParallelism() - 1),
    sequence: { sequencer: ImagesLast },
    projects: [
      {
        extends: true,
        resolve: { alias: { 'fig-deploy': source('cli') } },
        test: { name: 'unit', include: ['packages/*/test/**/*.test.ts'], testTimeout: 90_000 },
      },
      {
        extends: true,
        resolve: { alias: { 'fig-deploy': built } },
        test: {
          name: 'e2e',
          server: { deps: { external: [built] } },
          include: ['e2e/**/*.test.ts'],
          globalSetup: 'e2e/support/global-setup.ts',
          testTimeout: 300_000,
          // A hook that starts a host may have to build its image first.
          hookTimeout: 600_000,
        },
      },
    ],
  },
});
