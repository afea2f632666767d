import { DAY_MS, daysInMonth, epochDay, type TimeZone } from '../core/index.js';

const COLON = 58;
const DAYS_FIRST = /^([+-]?\d+) days?(?: (?=.)|$)/;

/** The number in two digits, or a negative one if they are not digits. */
function pair(bytes: Buffer, at: number): number {
  const tens = bytes[at] - 48;
  const ones = bytes[at + 1] - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}

/** Reads dates, times and durations by arithmetic. The result stays in its fields, so that a value costs no object. */
export class TimeParser {
  /** Days since 1970-01-01, or a duration's whole days. */
  day = 0;
  /** Whole milliseconds since that day's start. */
  milliseconds = 0;
  /** What lay beyond the whole milliseconds. */
  nanoseconds = 0;
  /** Whether a date came with an offset from UTC. */
  zoned = false;
  offsetMs = 0;
  /** Where the clock time ends in the bytes, and any offset starts. */
  clockEnd = 0;

  /** A date, with or without a time and an offset. */
  moment(bytes: Buffer, start: number, end: number): boolean {
    if (end - start < 10 || bytes[start + 4] !== 45 || bytes[start + 7] !== 45) return false;
    const year = pair(bytes, start) * 100 + pair(bytes, start + 2);
    const month = pair(bytes, start + 5);
    const day = pair(bytes, start + 8);
    if (year < 0 || month < 1 || month > 12 || day < 1 || (day > 28 && day > daysInMonth(year, month))) return false;
    this.day = epochDay(year, month, day);
    this.milliseconds = 0;
    this.nanoseconds = 0;
    this.zoned = false;
    this.clockEnd = end;
    if (end - start === 10) return true;

    const separator = bytes[start + 10];
    const hours = pair(bytes, start + 11);
    if ((separator !== 32 && separator !== 84) || hours < 0 || hours > 23) return false;
    if (!this.#afterHours(bytes, start + 13, end)) return false;
    this.milliseconds += hours * 3_600_000;
    return this.clockEnd === end || this.#offset(bytes, this.clockEnd, end);
  }

  /** Turns the last moment into the zone's clock time, if it was an instant. */
  moveTo(zone: TimeZone): void {
    if (!this.zoned) return;
    const instant = this.day * DAY_MS + this.milliseconds - this.offsetMs;
    this.offsetMs = zone.offsetAt(instant);
    this.#split(instant + this.offsetMs);
  }

  /** A time of day, before 24:00. */
  time(bytes: Buffer, start: number, end: number): boolean {
    return this.duration(bytes, start, end) && this.day === 0;
  }

  /** Days and a time, in either case signed. It fails for months, and for a total below zero. */
  duration(bytes: Buffer, start: number, end: number): boolean {
    let at = start;
    while (at < end && bytes[at] !== COLON && bytes[at] !== 32) at++;
    const days = at < end && bytes[at] === 32 ? DAYS_FIRST.exec(bytes.toString('latin1', start, end)) : null;
    let total = days ? Number(days[1]) * DAY_MS : 0;
    this.nanoseconds = 0;
    at = start + (days ? days[0].length : 0);
    if (at < end || !days) {
      const negative = bytes[at] === 45;
      if (negative || bytes[at] === 43) at++;
      const first = at;
      let hours = 0;
      for (; at < end && bytes[at] >= 48 && bytes[at] <= 57; at++) hours = hours * 10 + bytes[at] - 48;
      if (at === first || !this.#afterHours(bytes, at, end) || this.clockEnd !== end) return false;
      const size = hours * 3_600_000 + this.milliseconds;
      total += negative ? -size : size;
      if (negative && this.nanoseconds !== 0) {
        total--;
        this.nanoseconds = 1e6 - this.nanoseconds;
      }
    }
    this.#split(total);
    return total >= 0;
  }

  #split(milliseconds: number): void {
    this.day = Math.floor(milliseconds / DAY_MS);
    this.milliseconds = (milliseconds - this.day * DAY_MS) | 0;
  }

  /** Reads `:MM`, `:MM:SS` or `:MM:SS.f`. */
  #afterHours(bytes: Buffer, start: number, end: number): boolean {
    const minutes = pair(bytes, start + 1);
    if (start + 3 > end || bytes[start] !== COLON || minutes < 0 || minutes > 59) return false;
    let at = start + 3;
    let milliseconds = minutes * 60_000;
    if (at + 3 <= end && bytes[at] === COLON) {
      const seconds = pair(bytes, at + 1);
      if (seconds < 0 || seconds > 59) return false;
      milliseconds += seconds * 1000;
      at += 3;
      if (at + 1 < end && bytes[at] === 46) {
        let fraction = 0;
        let weight = 100_000_000;
        for (at++; at < end && bytes[at] >= 48 && bytes[at] <= 57; at++) {
          fraction += (bytes[at] - 48) * weight;
          weight = (weight / 10) | 0;
        }
        milliseconds += (fraction / 1_000_000) | 0;
        this.nanoseconds = fraction % 1_000_000;
      }
    }
    this.milliseconds = milliseconds;
    this.clockEnd = at;
    return true;
  }

  #offset(bytes: Buffer, start: number, end: number): boolean {
    let at = bytes[start] === 32 ? start + 1 : start;
    const sign = bytes[at++];
    this.zoned = true;
    this.offsetMs = 0;
    if (sign === 90) return at === end;
    if ((sign !== 43 && sign !== 45) || at >= end) return false;
    for (let unit = 3_600_000; at < end && unit >= 1000; unit /= 60) {
      if (bytes[at] === COLON && unit < 3_600_000) at++;
      const part = pair(bytes, at);
      if (part < 0 || part > 59) return false;
      this.offsetMs += (sign === 45 ? -part : part) * unit;
      at += 2;
    }
    return at === end;
  }
}
