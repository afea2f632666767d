export { ByteBuffer } from './byte-buffer.js';
export {
  appendIsoClock,
  appendIsoDate,
  appendIsoOffset,
  appendIsoTime,
  clockSerial,
  DAY_MS,
  daySerial,
  daysInMonth,
  epochDay,
  LAST_DATE_SERIAL,
  SERIAL_1904_OFFSET,
  serialClock,
} from './calendar.js';
export {
  aBoolean,
  aFunction,
  aNumber,
  anInteger,
  anything,
  aString,
  booleanOr,
  type Check,
  type Checks,
  invalidOption,
  isLikelyTypo,
  isRecord,
  listOf,
  nameFor,
  oneOf,
  recordOf,
  satisfying,
  shape,
  suggest,
  withoutUndefined,
} from './checks.js';
export { type Duration, millisecondsOf } from './duration.js';
export { ERROR_VALUES, type ErrorValue } from './error-values.js';
export {
  causesOf,
  codesOf,
  describeValue,
  type ErrorCode,
  messageOf,
  type Place,
  RowcastError,
  toRowcastError,
} from './errors.js';
export type { ByteSink, Scratch } from './io.js';
export {
  MAX_COLUMN_PIXELS,
  MAX_COLUMNS,
  MAX_HEADER_LENGTH,
  MAX_ROWS,
  MAX_SHEET_NAME_LENGTH,
  MAX_SIGNIFICANT_DIGITS,
  MAX_TEXT_LENGTH,
} from './limits.js';
export {
  asReadOptions,
  inCode,
  nameOptionsWith,
  type OptionNamer,
  optionName,
  readOptionName,
} from './option-names.js';
export { deferred, loadPackage, notInstalled, ownFolder } from './packages.js';
export { hidePasswords, passwordsIn, redactUrl } from './passwords.js';
export {
  isArrayBuffer,
  isBytes,
  isDate,
  isError,
  isInstance,
  isMap,
  isPlainObject,
  isPromise,
  isSet,
  isUrl,
  tagOf,
} from './realm.js';
export { releaseBuffer } from './release-buffer.js';
export { TimeZone } from './time-zone.js';
export { unlessAborted } from './unless-aborted.js';
export { type Warning, type WarningCode, Warnings } from './warnings.js';
