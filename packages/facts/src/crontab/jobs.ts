export interface CronJob {
  /** From the comment that fig-deploy, pyinfra or Ansible put on the line before. */
  readonly name: string | null;
  /** The five time fields with one space between them, or a nickname such as `@daily`. */
  readonly schedule: string;
  /** As the crontab has it. */
  readonly command: string;
  /** The line's number, from 1. */
  readonly line: number;
}

// cronie takes a leading dash for "do not log".
const JOB = /^[ \t]*-?(@\w+|[\d*~]\S*(?:[ \t]+\S+){4})[ \t]+(\S.*?)[ \t]*$/s;
const NAME = /^(?:# fig-deploy-name=|# pyinfra-name=|#Ansible: )(.+)$/s;

export function parseJobs(lines: readonly string[]): CronJob[] {
  return lines.flatMap((text, at) => {
    const [, schedule, command] = JOB.exec(text) ?? [];
    if (!schedule || !command) return [];
    return [
      { name: jobNameIn(lines[at - 1] ?? ''), schedule: schedule.replace(/[ \t]+/g, ' '), command, line: at + 1 },
    ];
  });
}

export function jobNameIn(comment: string): string | null {
  return NAME.exec(comment)?.[1]?.trim() ?? null;
}
