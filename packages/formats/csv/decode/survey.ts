import { type CellRange, findHeader, HEADER_SEARCH_ROWS, type HeaderGuess, rowShape } from '../../../sheet/index.js';
import { bareField, ColumnProfile, isErrorValue } from './column-profile.js';
import { Tally } from './record-splitter.js';

export interface Survey {
  profiles: ColumnProfile[];
  /** What the search for the header found, if there was one. */
  header: HeaderGuess | undefined;
  /** The first row that has values of its columns' types. The title and the header are text. */
  firstTyped: number;
  bounds: CellRange | undefined;
  /** The number of fields in the table's first row. */
  width: number;
  /** How many rows are below the header. */
  rows: number;
  /** Those with fewer fields than the first, with values beyond its fields, and with a `#` at the start. */
  short: Tally;
  long: Tally;
  hashed: Tally;
  /** Rows of units or totals, which do not count towards the types. */
  aside: Tally;
}

export interface SurveyRequest {
  /** The user's word on the header. */
  headerRow: number | false | undefined;
  /** The marks for no value, or nothing if the types are not wanted. */
  nullMarks: ReadonlySet<string> | undefined;
}

interface FilledRecord {
  row: number;
  /** The number of fields up to and including the last value. */
  span: number;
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

function guessHeader(records: readonly FilledRecord[]): HeaderGuess {
  const cellsOf = (fields: string[]) => fields.map((value, column) => ({ column, value }));
  return findHeader(records.flatMap(({ row, fields }) => rowShape(row, cellsOf(fields)) ?? []));
}

/** Goes through all records, since a type must fit its whole column. */
export async function surveyRecords(
  runs: AsyncIterable<string[][]>,
  { headerRow, nullMarks }: SurveyRequest,
): Promise<Survey> {
  const profiles: ColumnProfile[] = [];
  const bounds = { top: Infinity, left: Infinity, bottom: -1, right: -1 };
  const [short, long, hashed, aside] = [new Tally(), new Tally(), new Tally(), new Tally()];
  let early: FilledRecord[] | undefined = headerRow === undefined ? [] : undefined;
  let header: HeaderGuess | undefined;
  let head: FilledRecord | undefined;
  let units: FilledRecord | undefined;
  let firstTyped = typeof headerRow === 'number' ? headerRow + 1 : 0;
  let [width, rows] = [0, 0];
  const add = ({ row, fields }: FilledRecord): void => {
    if (!nullMarks) return;
    for (let column = 0; column < fields.length; column++) {
      profiles[column] ??= new ColumnProfile(nullMarks);
      if (fields[column] !== '') profiles[column].add(fields[column], row);
    }
  };
  // What looks like a footer counts towards the types only once more data follows it.
  const footer: FilledRecord[] = [];
  const profile = (record: FilledRecord): void => {
    const { row, fields, span } = record;
    if (row >= firstTyped - 1 && row >= (header?.dataLike ?? 0)) width ||= fields.length;
    if (row < firstTyped || width === 0) return;
    rows++;
    if (fields.length < width) short.add(row);
    if (span > width) long.add(row);
    if (fields[0][0] === '#' && !isErrorValue(fields[0])) hashed.add(row);
    if (row === firstTyped && firstTyped > 0 && isUnits(record)) {
      units = record;
      return;
    }
    footer.push(record);
    if (footer.length > MAX_FOOTER_ROWS || !isFooter(record, profiles.length)) footer.splice(0).forEach(add);
  };
  const settleHeader = (records: FilledRecord[]): void => {
    early = undefined;
    header = guessHeader(records);
    head = records.find(({ row }) => row === header?.row);
    firstTyped = head ? head.row + 1 : (header.dataLike ?? 0);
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
      const filled = { row, span, fields };
      if (!early) profile(filled);
      else if (early.push(filled) === HEADER_SEARCH_ROWS) settleHeader(early);
    }
  }
  if (early) settleHeader(early);
  if (profiles.length === 0) footer.splice(0).forEach(add);
  const typed = (text: string, column: number): boolean =>
    text !== '' && profiles[column]?.count > 0 && profiles[column].ways.length > 0;
  const isLabel = (text: string, column: number): boolean => typed(text, column) && !nullMarks?.has(text);
  if (units?.fields.some(isLabel)) aside.add(units.row);
  for (const { row, span, fields } of footer) if (span > 1 ? fields.some(typed) : isLabel(fields[0], 0)) aside.add(row);
  if (head && isData(head, profiles, head.row === bounds.bottom)) {
    firstTyped = head.row;
    add(head);
  }
  const found = bounds.bottom < 0 ? undefined : bounds;
  return { profiles, header, firstTyped, bounds: found, width, rows, short, long, hashed, aside };
}

/** A first row that fits every typed column gets their types, since it may be data. */
function isData({ fields }: FilledRecord, profiles: readonly ColumnProfile[], alone: boolean): boolean {
  const typed = fields.flatMap((text, column) => {
    const profile: ColumnProfile | undefined = profiles[column];
    return text !== '' && profile?.first && profile.ways.length > 0 ? [profile.accepts(text)] : [];
  });
  return alone || (typed.length > 0 && typed.every(Boolean));
}
