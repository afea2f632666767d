import { describeValue, readOptionName, type Warnings } from '../../../core/index.js';
import { type CellFormat, columnLetters, DecodedCell, type DecodedRow, PLAIN_FORMAT } from '../../../sheet/index.js';
import { storedFormat } from '../../shared/index.js';
import { bareField, type ColumnProfile, isErrorValue, READERS, type Way } from './column-profile.js';
import { isBlank } from './records.js';

export type FieldReader = (field: string, row: number, column: number) => DecodedCell | undefined;

const readText: FieldReader = (field, row, column) =>
  field === '' ? undefined : new DecodedCell(row, column, 'text', field, PLAIN_FORMAT);

export function typedReader(way: Way, profile: ColumnProfile, sheet: string, warnings: Warnings): FieldReader {
  const read = READERS[way];
  const formats = new Map<string, CellFormat>();
  const uniform = profile.formats[way] !== '';
  let padded = uniform ? undefined : profile.padded[way];
  return (field, row, column) => {
    const text = bareField(field);
    if (text === '' || (profile.nulls.count > 0 && profile.nullMarks.has(text))) return undefined;
    if (isErrorValue(text)) return new DecodedCell(row, column, 'error', text, PLAIN_FORMAT);
    const reading = read(text);
    if (!reading) return readText(field, row, column);
    if (way === 'boolean') return new DecodedCell(row, column, 'boolean', reading.value === 1, PLAIN_FORMAT);
    const twin = padded?.get(reading.value);
    if (twin !== undefined && twin !== text) {
      const message = `${describeValue(twin)} and ${describeValue(text)} are read as the same number. If they differ, as versions do, set ${readOptionName('csv.inferTypes to false')}.`;
      warnings.add('VALUE_GUESSED', message, { sheet, column: columnLetters(column), row, topic: 'spellings' });
      padded = undefined;
    }
    const numberFormat =
      'places' in reading && reading.places !== undefined && !uniform ? 'General' : reading.numberFormat;
    let format = formats.get(numberFormat);
    if (!format) {
      format = storedFormat({ numberFormat });
      formats.set(numberFormat, format);
    }
    return new DecodedCell(row, column, format.kind, reading.value, format);
  };
}

/** A column without a reader is text. Gives nothing for a blank record. */
export function readRow(
  record: readonly string[],
  row: number,
  readers: readonly (FieldReader | undefined)[],
): DecodedRow | undefined {
  if (isBlank(record)) return undefined;
  const cells: DecodedCell[] = [];
  for (let column = 0; column < record.length; column++) {
    const cell = (readers[column] ?? readText)(record[column], row, column);
    if (cell) cells.push(cell);
  }
  // A row of nothing but null marks would vanish with them, so there they stay text.
  return cells.length > 0 ? { row, cells } : readRow(record, row, []);
}
