import type { Host, State } from '@fig-deploy/core';

/**
 * The schedules that the run has given one command in one crontab ahead of this one. Only earlier ones count, so that
 * the answer is the same however often an operation is planned.
 */
export function schedulesBefore(
  { host, state }: { host: Host; state: State },
  job: { owner: string; command: string; schedule: string },
): string[] {
  const declared = state.shared('crontab.declared', () => new Map<string, string[]>());
  const key = [host.name, job.owner, job.command].join('\0');
  const schedules = declared.get(key) ?? [];
  if (!schedules.includes(job.schedule)) declared.set(key, [...schedules, job.schedule]);
  return schedules.includes(job.schedule) ? schedules.slice(0, schedules.indexOf(job.schedule)) : schedules;
}
