export { SEBoolean } from './booleans.ts';
export { FileContext, FileContextMapping } from './contexts.ts';
export { SEPort, SEPorts } from './ports.ts';
