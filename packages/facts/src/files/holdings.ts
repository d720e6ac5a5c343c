import { FactError, fact, UnknownError } from '@fig-deploy/core';
import { throughView } from './preview/foresee.ts';
import type { View } from './preview/view.ts';
import { TEMPORARY_PREFIX } from './temporary.ts';
import { listTree } from './tree.ts';

/**
 * The relative paths of all that a directory holds, or `null` where that cannot be told. A link holds nothing, and
 * the directories in which writes work are left out.
 */
export const Holdings = fact<readonly string[] | null, { path: string }>({
  name: 'files.Holdings',
  ...throughView('files.Holdings', holdings),
});

async function holdings({ path }: { path: string }, view: View): Promise<readonly string[] | null> {
  try {
    const names = [...(await listTree({ path, follow: false }, view)).keys()];
    return names.filter((name) => !`/${name}`.includes(`/${TEMPORARY_PREFIX}`));
  } catch (error) {
    if (error instanceof UnknownError) view.dependOn('/');
    else if (!(error instanceof FactError)) throw error;
    return null;
  }
}

/** Whether a pending operation changes anything at a path, under it or on the way to it. */
export const HasPendingChanges = fact<boolean, { path: string }>({
  name: 'files.HasPendingChanges',
  ...throughView('files.HasPendingChanges', async ({ path }: { path: string }, view) => {
    const place = await view.locate({ path }, true);
    return view.overlay.alters(place.path, place.ways);
  }),
});
