import { type CellRange, findHeader, HEADER_SEARCH_ROWS, type RowShape } from '../../../sheet/index.js';
import { bareField, ColumnProfile } from './column-profile.js';

export interface Survey {
  profiles: ColumnProfile[];
  /** The first row that has values of its columns' types. The title and the header are text. */
  firstTyped: number;
  bounds: CellRange | undefined;
}

interface FilledRecord extends RowShape {
  fields: string[];
}

const TOTAL_LABEL = /^(?:(?:grand |sub)?totals?|totale|totaal|sum|summe|gesamt)\b/i;
const MAX_FOOTER_ROWS = 10;

/** A row of totals, or a lone remark below a wider table. */
function isFooter({ fields, span }: FilledRecord, width: number): boolean {
  return (span > 1 && TOTAL_LABEL.test(fields[0])) || (span === 1 && width > 2 && !/^[+-]?\d/.test(fields[0]));
}

/** A row right below the header such as `,kg,€`. */
function isUnits({ fields }: FilledRecord): boolean {
  return fields[0] === '' && fields.every((field) => field.length <= 8 && !/\d|^(?:true|false)$/i.test(field));
}

/** Goes through all records, since a type must fit its whole column. `headerRow` is the user's word on the header. */
export async function surveyRecords(
  runs: AsyncIterable<string[][]>,
  headerRow: number | false | undefined,
): Promise<Survey> {
  const profiles: ColumnProfile[] = [];
  const bounds = { top: Infinity, left: Infinity, bottom: -1, right: -1 };
  let early: FilledRecord[] | undefined = headerRow === undefined ? [] : undefined;
  let header: FilledRecord | undefined;
  let firstTyped = typeof headerRow === 'number' ? headerRow + 1 : 0;
  const add = ({ row, fields }: FilledRecord): void => {
    for (let column = 0; column < fields.length; column++) {
      profiles[column] ??= new ColumnProfile();
      if (fields[column] !== '') profiles[column].add(fields[column], row);
    }
  };
  // What looks like a footer counts towards the types only once more data follows it.
  const footer: FilledRecord[] = [];
  const profile = (record: FilledRecord): void => {
    if (record.row < firstTyped || (record.row === firstTyped && firstTyped > 0 && isUnits(record))) return;
    footer.push(record);
    if (footer.length > MAX_FOOTER_ROWS || !isFooter(record, profiles.length)) footer.splice(0).forEach(add);
  };
  const settleHeader = (records: FilledRecord[]): void => {
    early = undefined;
    header = findHeader(records);
    firstTyped = (header?.row ?? -1) + 1;
    records.forEach(profile);
  };
  let row = -1;
  for await (const run of runs) {
    for (const record of run) {
      row++;
      const fields = record.map(bareField);
      const span = fields.findLastIndex(Boolean) + 1;
      if (span === 0) continue;
      bounds.top = Math.min(bounds.top, row);
      bounds.left = Math.min(bounds.left, fields.findIndex(Boolean));
      bounds.right = Math.max(bounds.right, span - 1);
      bounds.bottom = row;
      const filled = { row, span, filled: early ? fields.filter(Boolean).length : 0, fields };
      if (!early) profile(filled);
      else if (early.push(filled) === HEADER_SEARCH_ROWS) settleHeader(early);
    }
  }
  if (early) settleHeader(early);
  if (profiles.length === 0) footer.forEach(add);
  if (header && isData(header, profiles, header.row === bounds.bottom)) {
    firstTyped = header.row;
    add(header);
  }
  return { profiles, firstTyped, bounds: bounds.bottom < 0 ? undefined : bounds };
}

/** A first row that fits every typed column is data, in a file without a header. */
function isData({ fields }: FilledRecord, profiles: readonly ColumnProfile[], alone: boolean): boolean {
  const typed = fields.flatMap((text, column) => {
    const profile: ColumnProfile | undefined = profiles[column];
    return text !== '' && profile?.first && profile.ways.length > 0 ? [profile.accepts(text)] : [];
  });
  return alone || (typed.length > 0 && typed.every(Boolean));
}
