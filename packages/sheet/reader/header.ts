/** A row that is not empty, as the search for the header sees it. */
export interface RowShape {
  row: number;
  /** What each column holds; sparse. */
  kinds: (Kind | undefined)[];
  /** Its cells that are no labels, as numbers or else NaN. */
  values: number[];
  /** How many cells it has. */
  filled: number;
  /** The number of columns up to and including its last cell. */
  span: number;
}

type Kind = 'label' | 'number' | 'date' | 'boolean';

export interface HeaderGuess {
  /** -1 if the table has no header. */
  row: number;
  /** The table's first row, if it holds the same kinds of values as the rows below it. */
  dataLike?: number;
}

/** How many filled rows `findHeader` needs to see. */
export const HEADER_SEARCH_ROWS = 200;
/** So many of them give the table's width. Further down, a report may have sparse blocks that would narrow it. */
const WIDTH_ROWS = 50;
/** More rows than this are a table of their own, and no block of notes. */
const MAX_NOTES = 10;

const NUMBER = /^[-−+(\p{Sc} ]*[.,]?\d[\d.,'’\s]*(?:e[-+]?\d+)?[%\p{Sc})-]*$/iu;
const DATE =
  /^(?:\d{1,4}([-/.])\d\d?\1\d{1,4}|\d+:\d\d|\d\d?[- ][a-z]{3,9}[- ]\d{4}|[a-z]{3,9} \d\d?, \d{4})(?![\d.])/i;

/** Text counts as what it spells, since CSV has nothing else, and a sheet may hold numbers as text. */
function kindOf(value: string | number | boolean | Date): Kind {
  if (typeof value === 'object') return 'date';
  if (typeof value !== 'string') return typeof value === 'number' ? 'number' : 'boolean';
  if (value.length > 40) return 'label';
  if (DATE.test(value)) return 'date';
  return NUMBER.test(value) ? 'number' : /^(?:true|false)$/i.test(value) ? 'boolean' : 'label';
}

/** `cells` come from the left. Gives nothing for a row without values. */
export function rowShape(
  row: number,
  cells: readonly { column: number; value: string | number | boolean | Date }[],
): RowShape | undefined {
  const shape: RowShape = { row, kinds: [], values: [], filled: 0, span: 0 };
  for (const cell of cells) {
    const value = typeof cell.value === 'string' ? cell.value.trim() : cell.value;
    if (value === '') continue;
    shape.kinds[cell.column] = kindOf(value);
    if (shape.kinds[cell.column] !== 'label') shape.values.push(Number(value));
    shape.filled++;
    shape.span = cell.column + 1;
  }
  return shape.filled > 0 ? shape : undefined;
}

/** The kind that most of a column's cells have. */
function usualKind(rows: readonly RowShape[], column: number): Kind | undefined {
  const kinds = rows.map((row) => row.kinds[column]).filter(Boolean);
  return [...new Set(kinds)].find((kind) => kinds.filter((other) => other === kind).length * 2 > kinds.length);
}

function isYear(value: number): boolean {
  return Number.isInteger(value) && value >= 1900 && value <= 2100;
}

/** Whether a row's values may head columns, as years, days or sizes do: side by side, and rising. */
function isSeries({ kinds, values }: RowShape): boolean {
  const first = kinds.findIndex((kind) => kind && kind !== 'label');
  const run = Array.from(kinds.slice(first, first + values.length));
  if (values.length < 2 || run.some((kind) => kind !== run[0])) return false;
  const rising = values.every((value, i) => i === 0 || value > values[i - 1]);
  return run[0] === 'date' || (rising && (values.length > 2 || values.every(Number.isInteger)));
}

/** Whether a row differs from those below it as a header does: it has a label or a year where they have values. */
function standsOut(head: RowShape, below: readonly RowShape[]): boolean {
  if (head.values.length > 0 && head.values.every(isYear) && !below.every(({ values }) => values.some(isYear)))
    return true;
  return head.kinds.some((kind, column) => ![kind, 'label', undefined].includes(usualKind(below, column)));
}

/** Whether `head` has a label over a column of values that `rows[0]` is already part of. */
function labelsValues(head: RowShape, rows: readonly RowShape[]): boolean {
  const [first, ...rest] = rows;
  if (first.values.every(isYear) && standsOut(first, rest)) return false;
  return head.kinds.some((kind, column) => {
    const own = first.kinds[column];
    return kind === 'label' && own && own !== 'label' && own === usualKind(rows, column);
  });
}

/** By width alone: a title or a note is much narrower than the table, or somewhat narrower and set off by a blank row. */
function firstWide(rows: readonly RowShape[]): number {
  // The widest rows are passed over, since a few may have a note beside them.
  const typical = (measure: 'filled' | 'span'): number =>
    rows.map((row) => row[measure]).sort((a, b) => b - a)[Math.floor(rows.length / 5)];
  const [filled, span] = [typical('filled'), typical('span')];
  const left = Math.min(...rows.map((row) => row.span - row.filled));
  const gap = rows.findIndex((row, i) => rows[i + 1]?.row > row.row + 1 && rows[i + 1].span >= span);
  const preamble = rows.slice(0, gap + 1).every((row) => row.span < span) ? gap + 1 : 0;
  const wide = (row: RowShape): boolean => row.filled * 2 >= filled && (row.span - left) * 2 > span - left;
  return Math.max(
    0,
    rows.findIndex((row, i) => i >= preamble && wide(row)),
  );
}

/** A row of labels above the first wide row, if that is wide only for the notes beside it, or starts a second table. */
function narrowHeader(rows: readonly RowShape[], wide: number): number | undefined {
  const table = rows.slice(wide);
  const [first] = table;
  const headed = standsOut(first, table.slice(1));
  const regular = first.filled === first.span && table.every(({ span }) => span === first.span);
  const fits = (head: RowShape, at: number): boolean => {
    if (head.values.length > 0 && !isSeries(head)) return false;
    const between = rows.slice(at + 1, wide);
    const adjoins = first.row - head.row === wide - at;
    const narrow = table.filter(({ span }) => span <= head.span).length * 2 >= table.length;
    // An empty column parts the table from its notes.
    const apart = table.every(({ kinds }) => !kinds[head.span]) && head.span < first.span;
    if (head.filled === 1) {
      // This is a title, unless it has a column of its own below it.
      if (!adjoins || between.some(({ span }) => span > head.span)) return false;
      return labelsValues(head, table) ? narrow || apart : narrow && !headed;
    }
    const ownTable = between.length > MAX_NOTES || (between.length > 2 && between.length >= table.length);
    if (ownTable && labelsValues(head, between)) return true;
    if (between.some((row) => row.values.length === 0 && row.filled > head.filled)) return false;
    if (labelsValues(head, table) && !(headed && isSeries(first))) return true;
    // Labels that are far apart head groups of columns.
    if (!adjoins || head.filled * 2 <= head.span - head.kinds.findIndex(Boolean)) return false;
    // The notes may have a header of their own, so only this row's columns count.
    if (apart) return !standsOut({ ...first, kinds: first.kinds.slice(0, head.span) }, table.slice(1));
    return !headed && (narrow || (!regular && head.filled === head.span));
  };
  const at = rows.slice(0, wide).findIndex(fits);
  return at < 0 ? undefined : at;
}

/** A row of labels below the first wide row, if that is one of many lines of text, or a note such as `Date, 2024-05-01`. */
function laterHeader(rows: readonly RowShape[], wide: number): number | undefined {
  const headless = rows[wide].values.length > 0 && !standsOut(rows[wide], rows.slice(wide + 1, wide + 2));
  const prose = rows.findIndex((row, at) => at >= wide && (row.span > 1 || row.values.length > 0));
  for (let at = wide + 1; at <= Math.max(wide + MAX_NOTES, prose) && at < rows.length - 1; at++) {
    const [notes, head, below] = [rows.slice(wide, at), rows[at], rows.slice(at + 1)];
    if (head.values.length > 0 || head.filled < 2 || !standsOut(head, below)) continue;
    const widest = Math.max(...notes.map(({ span }) => span));
    const wider = head.span > widest && below.filter(({ span }) => span >= head.span).length * 2 > below.length;
    const setOff = head.row > rows[at - 1].row + 1 && widest <= 2 && headless;
    return wider || setOff ? at : undefined;
  }
  return undefined;
}

/** Finds the header among a sheet's first filled rows, by their widths and by the kinds of their values. */
export function findHeader(rows: readonly RowShape[]): HeaderGuess {
  if (rows.length === 0) return { row: -1 };
  const wide = firstWide(rows.slice(0, WIDTH_ROWS));
  const at = narrowHeader(rows, wide) ?? laterHeader(rows, wide) ?? wide;
  const [head, below] = [rows[at], rows.slice(at + 1)];
  const dataLike =
    !standsOut(head, below) && head.kinds.some((kind, column) => kind !== 'label' && kind === usualKind(below, column));
  if (!dataLike) return { row: head.row };
  return { row: isSeries(head) ? head.row : -1, dataLike: head.row };
}
