export { block } from './block.ts';
export { directory } from './directory.ts';
export { file } from './file.ts';
export { line } from './line.ts';
export { link } from './link.ts';
export { put } from './put.ts';
export { replace } from './replace.ts';
export { template } from './template.ts';
