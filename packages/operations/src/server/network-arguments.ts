import { arg } from '@fig-deploy/core';

export const portNumber = arg.integer().check((port) => port >= 1 && port <= 65535, 'must be from 1 to 65535');

export const hostName = arg
  .name()
  .check((name) => /^\w[\w.-]*$/.test(name), 'must be a host name: letters, digits, dots and dashes');
