import { UsageError } from '@fig-deploy/core';

/** A template cannot be found, parsed or rendered. */
export class TemplateError extends UsageError {}
