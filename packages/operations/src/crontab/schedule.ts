import { type Arg, arg, type OutputOf } from '@fig-deploy/core';

type Field = Arg<string | number | readonly (string | number)[] | undefined, string>;

export const SCHEDULE = {
  /** 0 to 59. Each time field takes a number, cron's own syntax such as `'0-30/5'`, or a list of them. */
  minute: field(0, 59),
  /** 0 to 23. */
  hour: field(0, 23),
  /** 1 to 31. */
  dayOfMonth: field(1, 31),
  /** 1 to 12, or `'jan'` to `'dec'`. */
  month: field(1, 12, 'jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec'),
  /** 0 to 7, where both 0 and 7 are Sunday, or `'mon'` to `'sun'`. */
  dayOfWeek: field(0, 7, 'sun|mon|tue|wed|thu|fri|sat'),
  /** A nickname in place of the time fields. */
  specialTime: arg
    .oneOf('@reboot', '@yearly', '@annually', '@monthly', '@weekly', '@daily', '@midnight', '@hourly')
    .optional(),
};

export function scheduleOf(time: OutputOf<typeof SCHEDULE>): string {
  return time.specialTime ?? [time.minute, time.hour, time.dayOfMonth, time.month, time.dayOfWeek].join(' ');
}

// Debian's cron takes some values that are out of range, and then never runs the job.
function field(lowest: number, highest: number, names?: string): Field {
  const isValue = (text: string): boolean =>
    /^\d+$/.test(text)
      ? Number(text) >= lowest && Number(text) <= highest
      : names !== undefined && new RegExp(`^(${names})[a-z]*$`, 'i').test(text);
  const isItem = (item: string): boolean => {
    const range = item.replace(/\/0*[1-9]\d*$/, '');
    const ends = range.split(/[-~]/);
    return (
      range === '*' || (ends.length <= 2 && ends.every((end) => isValue(end) || (end === '' && range.includes('~'))))
    );
  };
  return arg
    .list(arg.union(arg.integer(), arg.string()))
    .transform((items) => items.join(','))
    .check((text) => text.split(',').every(isItem), `must be *, or values and ranges from ${lowest} to ${highest}`)
    .default('*');
}
