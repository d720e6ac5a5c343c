import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const source = (name: string): string => fileURLToPath(new URL(`packages/${name}/src/index.ts`, import.meta.url));

export default defineConfig({
  resolve: {
    alias: {
      'fig-deploy': source('cli'),
      '@fig-deploy/core': source('core'),
      '@fig-deploy/connectors': source('connectors'),
      '@fig-deploy/facts': source('facts'),
      '@fig-deploy/operations': source('operations'),
    },
  },
  test: {
    projects: [
      { extends: true, test: { name: 'unit', include: ['packages/*/test/**/*.test.ts'], testTimeout: 30_000 } },
    ],
  },
});
