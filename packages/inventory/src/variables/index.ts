export { factsOf, keepFacts, neededFacts, plainFacts } from './gathered.ts';
export { renderTemplate, textOf, variableOf } from './host-data.ts';
export { readRole, readVariables } from './roles.ts';
