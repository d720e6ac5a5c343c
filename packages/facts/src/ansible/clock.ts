import { partsOf } from '../tool-output.ts';
import type { Facts, Readings } from './readings.ts';

const DAY = 86_400_000;

export function clockFacts(readings: Readings): Facts {
  const [epoch = '', nanos = '', offset = '', zone] = partsOf(
    readings.text('date'),
    /^(\d+) (\S*) ([-+]\d{4}) (\S+)$/,
    'date',
  );
  const micros = /^\d{9}$/.test(nanos) ? nanos.slice(0, 6) : '000000';
  const utc = new Date(Number(epoch) * 1000);
  const local = new Date(utc.getTime() + minutesOf(offset) * 60_000);
  const [year = '', month, day, hour, minute, second] = local.toISOString().split(/\D/);
  const dayOfYear = Math.floor((local.getTime() - Date.UTC(Number(year), 0)) / DAY);
  const short = `${year}${month}${day}T${hour}${minute}${second}`;
  // Summer time is whichever of January and July is further ahead.
  const [summer] = readings.lines('zones').sort((a, b) => minutesOf(b) - minutesOf(a));
  return {
    date_time: {
      year,
      month,
      weekday: local.toLocaleString('en-US', { weekday: 'long', timeZone: 'UTC' }),
      weekday_number: String(local.getUTCDay()),
      weeknumber: String(Math.floor((dayOfYear + 7 - ((local.getUTCDay() + 6) % 7)) / 7)).padStart(2, '0'),
      day,
      hour,
      minute,
      second,
      epoch,
      epoch_int: epoch,
      date: `${year}-${month}-${day}`,
      time: `${hour}:${minute}:${second}`,
      iso8601_micro: utc.toISOString().replace('000Z', `${micros}Z`),
      iso8601: utc.toISOString().replace('.000Z', 'Z'),
      iso8601_basic: short + micros,
      iso8601_basic_short: short,
      tz: zone,
      tz_dst: summer?.split(' ')[1] ?? new Error("The host's date cannot tell it."),
      tz_offset: offset,
    },
  };
}

function minutesOf(offset: string): number {
  return (offset.startsWith('-') ? -1 : 1) * (Number(offset.slice(1, 3)) * 60 + Number(offset.slice(3, 5)));
}
