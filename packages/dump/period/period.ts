import { z } from 'zod';
import { DAY_MS, describeValue, RowcastError, TimeZone } from '../../core/index.js';

const HOUR_MS = 3_600_000;

export const PERIOD_UNITS = ['hour', 'day', 'week', 'month'] as const;
export type PeriodUnit = (typeof PERIOD_UNITS)[number];

/** The time that a run reports on. `start` belongs to it and `end` does not. Both are ISO 8601, in UTC. */
export interface Period {
  unit: PeriodUnit;
  /** Such as `2024-03-31T05`, `2024-03-31`, `2024-W13` or `2024-03`. */
  name: string;
  start: string;
  end: string;
  timeZone: string;
}

export const periodSchema = z.object({
  unit: z.enum(PERIOD_UNITS),
  name: z.string(),
  start: z.iso.datetime(),
  end: z.iso.datetime(),
  timeZone: z.string(),
});

// A clock is a zone's wall time, held as the milliseconds at which UTC shows the same.
const iso = (time: number): string => new Date(time).toISOString();
const floor = (time: number, step: number): number => Math.floor(time / step) * step;
const mondayOf = (clock: number): number => floor(clock, DAY_MS) - ((new Date(clock).getUTCDay() + 6) % 7) * DAY_MS;

const zones = new Map<string, TimeZone>();

/** A zone is slow to make, and a catch-up may walk through thousands of periods. */
function zoneNamed(name: string): TimeZone {
  const zone = zones.get(name) ?? new TimeZone(name);
  zones.set(name, zone);
  return zone;
}

/** The first instant at which the zone's clocks show this time, or have skipped it. */
function instantOf(clock: number, zone: TimeZone): number {
  const [early, late] = [clock - zone.offsetAt(clock - DAY_MS), clock - zone.offsetAt(clock + DAY_MS)];
  return [early, late].find((time) => time + zone.offsetAt(time) === clock) ?? early;
}

/** What the zone's clocks show at an instant, as `2024-03-31T00:00:00`, and their offset, as `+01:00`. */
export function localTime(time: number, timeZone: string): { clock: string; offset: string } {
  const ahead = zoneNamed(timeZone).offsetAt(time);
  return {
    clock: iso(time + ahead).slice(0, 19),
    offset: `${ahead < 0 ? '-' : '+'}${iso(Math.abs(ahead)).slice(11, 16)}`,
  };
}

function weekName(monday: number): string {
  // ISO 8601 gives a week to the year of its Thursday.
  const thursday = monday + 3 * DAY_MS;
  const year = new Date(thursday).getUTCFullYear();
  const week = Math.floor((thursday - Date.UTC(year, 0)) / (7 * DAY_MS)) + 1;
  return `${year}-W${String(week).padStart(2, '0')}`;
}

function calendarSpan(unit: Exclude<PeriodUnit, 'hour'>, clock: number): [name: string, start: number, end: number] {
  const [day, monday, date] = [floor(clock, DAY_MS), mondayOf(clock), new Date(clock)];
  if (unit === 'day') return [iso(day).slice(0, 10), day, day + DAY_MS];
  if (unit === 'week') return [weekName(monday), monday, monday + 7 * DAY_MS];
  const [year, month] = [date.getUTCFullYear(), date.getUTCMonth()];
  return [iso(day).slice(0, 7), Date.UTC(year, month), Date.UTC(year, month + 1)];
}

/** Hours are real ones, so that the hour which the clocks repeat is two periods. The second has its offset in its name. */
function hourSpan(time: number, zone: TimeZone): [name: string, start: number, end: number] {
  const isFull = (instant: number): boolean => (instant + zone.offsetAt(instant)) % HOUR_MS === 0;
  // Offsets are multiples of a quarter of an hour, and Lord Howe Island's clocks change by only half of one.
  const step = HOUR_MS / 4;
  let start = floor(time, step);
  let end = start + step;
  while (!isFull(start) && time - start < 2 * HOUR_MS) start -= step;
  while (!isFull(end) && end - time < 2 * HOUR_MS) end += step;
  const { clock, offset } = localTime(start, zone.name);
  const isRepeat = instantOf(start + zone.offsetAt(start), zone) < start;
  return [clock.slice(0, 13) + (isRepeat ? offset.replace(':', '') : ''), start, end];
}

/** The period that an instant lies in. */
export function periodAt(unit: PeriodUnit, timeZone: string, time: number): Period {
  const zone = zoneNamed(timeZone);
  const [name, ...bounds] = unit === 'hour' ? hourSpan(time, zone) : calendarSpan(unit, time + zone.offsetAt(time));
  const [start, end] = bounds.map((bound) => iso(unit === 'hour' ? bound : instantOf(bound, zone)));
  return { unit, name, start, end, timeZone };
}

/** The last period that is whole at an instant. */
export function periodBefore(unit: PeriodUnit, timeZone: string, time: number): Period {
  return periodAt(unit, timeZone, Date.parse(periodAt(unit, timeZone, time).start) - 1);
}

/** The instant from which a later period than this one is the last whole one. */
export function supersededAt({ unit, timeZone, end }: Period): number {
  return Date.parse(periodAt(unit, timeZone, Date.parse(end)).end);
}

const EXAMPLES = {
  hour: '2024-03-31T05',
  day: '2024-03-31',
  week: '2024-W13, or one of its days',
  month: '2024-03, or one of its days',
};

/** An instant within the period that a text names, or NaN. */
function timeNamed(unit: PeriodUnit, zone: TimeZone, text: string): number {
  const week = unit === 'week' && /^(\d{4})-W(\d\d)$/.exec(text);
  if (week) {
    const monday = mondayOf(Date.UTC(Number(week[1]), 0, 4)) + (Number(week[2]) - 1) * 7 * DAY_MS;
    return weekName(monday) === text ? instantOf(monday, zone) : Number.NaN;
  }
  const full = unit === 'month' && text.length === 7 ? `${text}-01` : text;
  const [, day, hour, offset] = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d)(?::00)?(Z|[+-]\d\d:?\d\d)?)?$/.exec(full) ?? [];
  const wanted = `${day}T${hour ?? '00'}:00:00`;
  const clock = Date.parse(`${wanted}Z`);
  if (Number.isNaN(clock) || !iso(clock).startsWith(wanted) || (unit === 'hour') !== Boolean(hour)) return Number.NaN;
  if (offset) return Date.parse(wanted + offset);
  const time = instantOf(clock, zone);
  return hour && time + zone.offsetAt(time) !== clock ? Number.NaN : time;
}

/** The period of a name, which must be over by `now`. */
export function periodNamed(unit: PeriodUnit, timeZone: string, text: string, now: number): Period {
  const time = timeNamed(unit, zoneNamed(timeZone), text);
  if (Number.isNaN(time)) {
    const message = `${describeValue(text)} is not a valid ${unit} in ${timeZone}. Give a period such as ${EXAMPLES[unit]}.`;
    throw new RowcastError('INVALID_OPTION', message);
  }
  const period = periodAt(unit, timeZone, time);
  if (Date.parse(period.end) <= now) return period;
  const last = periodBefore(unit, timeZone, now).name;
  throw new RowcastError(
    'INVALID_OPTION',
    `The ${unit} ${period.name} is not over yet. The last complete one is ${last}.`,
  );
}
