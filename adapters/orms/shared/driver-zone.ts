import { TimeZone } from '../../../packages/core/index.js';
import type { ResponseHook } from '../../hooks/index.js';

/** The zone in which a driver reads a date that has none: the process's, unless mysql2's `timezone` fixes another. */
export function driverZone(timezone?: unknown): ResponseHook['offsetAt'] {
  const isFixed = typeof timezone === 'string' && /^(Z|[+-]\d\d:\d\d)$/.test(timezone);
  const zone = isFixed ? new TimeZone(timezone === 'Z' ? 'UTC' : timezone) : undefined;
  return (date) => zone?.offsetAt(date.getTime()) ?? date.getTimezoneOffset() * -60_000;
}
