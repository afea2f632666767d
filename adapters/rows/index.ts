export { type Conversion, type Converter, type ConverterCell, checkConverters, convertValue } from './converters.js';
export { driverResult, isOutcome } from './driver-result.js';
export { isDriverStream, reportGuessedTypes } from './driver-stream.js';
export { ABSENT, pathReader } from './paths.js';
export { adoptStream, readUntilAborted, untilAborted } from './producer.js';
export { snapshot } from './records.js';
export { batchIsFull } from './row-batcher.js';
export { isRows, type Rows, rowsSource } from './rows-source.js';
export { ValueColumn } from './value-column.js';
