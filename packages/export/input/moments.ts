import { DAY_MS, type TimeZone } from '../../core/index.js';
import type { VectorBuilder } from '../../table/index.js';

export type MomentType = 'date' | 'timestamp' | 'timestamptz' | 'time';

export function isMomentType(type: string | undefined): type is MomentType {
  return type === 'date' || type === 'timestamp' || type === 'timestamptz' || type === 'time';
}

/** The day that an instant stands for, if it is midnight in UTC, in the process's zone or at its own offset. */
export function calendarDay(epochMs: number, offsetMs: number): number | undefined {
  if (epochMs % 1000 !== 0) return undefined;
  if (epochMs % DAY_MS === 0) return epochMs / DAY_MS;
  if ((epochMs + offsetMs) % DAY_MS === 0) return (epochMs + offsetMs) / DAY_MS;
  const date = new Date(epochMs);
  // Where clocks skip midnight, the day starts later, and `setHours` knows that.
  if (date.setHours(0, 0, 0, 0) !== epochMs) return undefined;
  return Math.round((epochMs - date.getTimezoneOffset() * 60_000) / DAY_MS);
}

/** Adds what a clock shows as a value of the type. The clock is `offsetMs` ahead of UTC. */
export function addClock(out: VectorBuilder, type: MomentType, clockMs: number, nanoseconds = 0, offsetMs = 0): void {
  const day = Math.floor(clockMs / DAY_MS);
  if (type === 'date') out.date(day);
  else if (type === 'time') out.time(clockMs - day * DAY_MS, nanoseconds);
  else if (type === 'timestamp') out.timestamp(clockMs, nanoseconds);
  else out.instant(clockMs - offsetMs, nanoseconds, offsetMs);
  out.as(type);
}

/** The zone's offset at the start of a day, so that a date stays that day when it becomes an instant. */
export function offsetAtMidnight(day: number, zone: TimeZone | undefined): number {
  if (!zone) return 0;
  const clockMs = day * DAY_MS;
  const near = zone.offsetAt(clockMs - zone.offsetAt(clockMs));
  return Math.min(near, zone.offsetAt(clockMs - near));
}
