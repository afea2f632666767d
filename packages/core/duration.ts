/** Milliseconds, or a number with a unit: `500ms`, `30s`, `5m`, `2h`, `1d`. */
export type Duration = number | string;

const UNITS: Readonly<Record<string, number>> = { ms: 1, s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

/** NaN for what is not a duration. */
export function millisecondsOf(value: unknown): number {
  if (typeof value === 'number') return value;
  const match = typeof value === 'string' ? /^(\d+(?:\.\d+)?) ?(ms|s|m|h|d)$/.exec(value) : null;
  return match ? Math.round(Number(match[1]) * UNITS[match[2]]) : Number.NaN;
}
