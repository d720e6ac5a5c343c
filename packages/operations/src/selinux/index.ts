export { boolean } from './boolean.ts';
export { fileContext } from './file-context.ts';
export { fileContextMapping } from './file-context-mapping.ts';
export { port } from './port.ts';
