export type { JinjaOptions } from './options.ts';
export { seededDraws } from './random.ts';
export { TemplateError } from './template-error.ts';
export { Templates } from './templates.ts';
