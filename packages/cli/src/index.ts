import { registerBuiltInConnectors } from '@fig-deploy/connectors';

registerBuiltInConnectors();

export * from '@fig-deploy/core';
export { facts } from '@fig-deploy/facts';
export * from '@fig-deploy/operations';
