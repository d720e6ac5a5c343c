import { operation } from '@fig-deploy/core';
import { refreshLists } from '../packaging/lists.ts';
import { apk } from './program.ts';

/**
 * Refreshes apk's package lists, which never counts as a change.
 *
 * @sampleOnly The test hosts have no apk.
 * @example
 * apk.update();
 */
export const update = operation({ name: 'apk.update', args: {}, plan: () => [refreshLists('apk', apk(['update']))] });
