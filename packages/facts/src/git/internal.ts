export { type GitPlace, inRepository } from './command.ts';
export { CONFIG_SCOPE, configAreas, configScope } from './config.ts';
export { Contains, LocalEdits, RemoteRef, StaleSubmodules } from './questions.ts';
export { type Checkout, Repository } from './repository.ts';
