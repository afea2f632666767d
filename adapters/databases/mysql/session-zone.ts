import { ask, type MysqlConnection } from './driver.js';

const DIGITS = `(${Array.from({ length: 10 }, (_, digit) => `select ${digit} n`).join(' union all ')})`;
/** The first search looks at the clock once in this many seconds, about 12 days, for the 136 years that TIMESTAMP has. */
const FIRST_STEP = 1e6;
const FIRST_STARTS = `(select (a.n * 100 + b.n * 10 + c.n) * ${FIRST_STEP * 10} n
  from ${DIGITS} a, ${DIGITS} b, ${DIGITS} c where a.n * 100 + b.n * 10 + c.n < 430)`;

/** Seconds ahead of UTC at a Unix time. It is NULL past the server's last TIMESTAMP. */
function offsetAt(time: string): string {
  return `timestampdiff(second, '1970-01-01 00:00:00', from_unixtime(${time})) - (${time})`;
}

/**
 * The offsets of the session's time zone. Setting the zone to UTC instead would change what `now()` and the query's
 * literals mean, and `SYSTEM` has no name that could be looked up. So the server is asked when its clock changes.
 */
export class SessionZone {
  /** `#offsets[i]` holds for clock times before `#limits[i]`. All are milliseconds. */
  readonly #limits: number[] = [];
  readonly #offsets: number[] = [];

  static async read(connection: MysqlConnection): Promise<SessionZone> {
    const zone = new SessionZone();
    const [[first]] = await ask(connection, `select ${offsetAt('86400')}`);
    zone.#offsets.push(Number(first) * 1000);
    let changes: number[][] = [];
    // Each round splits the spans that hold a change into ten, down to the second.
    for (let step = FIRST_STEP, starts = FIRST_STARTS; step >= 1; step /= 10) {
      const time = `s.n + d.n * ${step}`;
      const spans = `select ${time} t, ${offsetAt(time)} a, ${offsetAt(`${time} + ${step}`)} b from ${starts} s, ${DIGITS} d`;
      // The limit overrides a session's sql_select_limit.
      const sql = `select * from (${spans}) spans where a <> b order by t limit 10000`;
      changes = (await ask(connection, sql)).map((row) => row.map(Number));
      if (changes.length === 0) break;
      starts = `(${changes.map(([start]) => `select ${start} n`).join(' union all ')})`;
    }
    for (const [lastSecond, before, after] of changes) {
      zone.#limits.push((lastSecond + 1 + before) * 1000);
      zone.#offsets.push(after * 1000);
    }
    return zone;
  }

  /** A clock time that occurs twice, when the clocks go back, is taken as the earlier instant. */
  offsetOfClock(clockMs: number): number {
    let low = 0;
    let high = this.#limits.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (clockMs < this.#limits[middle]) high = middle;
      else low = middle + 1;
    }
    return this.#offsets[low];
  }
}
