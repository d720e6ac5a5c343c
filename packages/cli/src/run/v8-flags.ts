import type { State } from '@fig-deploy/core';

const LARGE_FLEET = 50;

/** Suits V8 to the run. The process is the command's own, so a program that uses the library is left alone. */
export function tuneV8(state: State): void {
  const set = (flag: string): void => process.getBuiltinModule('node:v8').setFlagsFromString(flag);
  // Where there is memory to spare, V8 lets the heap grow to four times what is in use before it collects.
  if (state.limitHosts.length >= LARGE_FLEET) set('--heap-growing-percent=25');
  if (state.limitHosts.length < 2 || !process.versions.v8.startsWith('11.3.')) return;
  // Node 20 spends a quarter of a short run on optimising code that soon ends. Not set earlier, since any flag keeps
  // Node's own modules from using their compiled form.
  state.addCallbackHandler({ stageStart: ({ stage }) => stage === 'Prepare' && set('--interrupt-budget=700000') });
}
