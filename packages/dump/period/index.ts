export { bindAnyPeriod, bindPeriod, type Statement, usesPeriod } from './bind-period.js';
export {
  localTime,
  PERIOD_UNITS,
  type Period,
  type PeriodUnit,
  periodBefore,
  periodNamed,
  periodSchema,
  supersededAt,
} from './period.js';
export { tokensOf } from './sql-tokens.js';
