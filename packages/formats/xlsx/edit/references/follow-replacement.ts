import { describeValue, MAX_COLUMNS, MAX_ROWS } from '../../../../core/index.js';
import { type CellRange, type ReferenceEnd, sameName, type TableModel, tokenize } from '../../../../sheet/index.js';
import { dataOf } from '../moves/index.js';
import { type Outcome, rangeOfEnds, type Usage } from './site.js';

/** The data of a sheet that was replaced, and what has taken its place. Neither need be an Excel table. */
export interface Replacement {
  sheet: string;
  old: TableModel;
  fresh: TableModel;
  /** By the old column: its index among the new ones, or -1. */
  places: readonly number[];
}

const headerKey = (header: string): string => header.trim().toLowerCase();

/** A header's index, or -1. Case and white space at the edges count only where they tell two apart. */
export function indexOfHeader({ columns }: TableModel, header: string): number {
  const exact = columns.findIndex(({ name }) => name === header);
  return exact >= 0 ? exact : columns.findIndex(({ name }) => headerKey(name) === headerKey(header));
}

/** Pairs old data with the new table of its name, or else with the one that has most of its headers. */
export function replacementOf(sheet: string, old: TableModel, added: readonly TableModel[]): Replacement[] {
  const placesIn = (table: TableModel): number[] => old.columns.map(({ name }) => indexOfHeader(table, name));
  const score = (table: TableModel): number =>
    sameName(table.name, old.name) ? Infinity : placesIn(table).filter((place) => place >= 0).length;
  const [fresh] = added.toSorted((a, b) => score(b) - score(a));
  if (!fresh) return [];
  const places = placesIn(fresh);
  const isUnnamed = !(old.headerRow && fresh.headerRow) && places.every((place) => place < 0);
  const inOrder = places.map((_, index) => (index < fresh.columns.length ? index : -1));
  return [{ sheet, old, fresh, places: isUnnamed ? inOrder : places }];
}

const keepsOrder = (places: readonly number[]): boolean => places.every((place, index) => place === places[0] + index);

function lostColumn({ sheet, old }: Replacement, index: number): Outcome['missing'] {
  return { code: 'UNKNOWN_COLUMN', what: `the column ${describeValue(old.columns[index].name)} of "${sheet}"` };
}

function reordered({ sheet, old }: Replacement, first: number, last: number): Outcome['missing'] {
  const [from, to] = [first, last].map((index) => describeValue(old.columns[index].name));
  return { code: 'UNKNOWN_COLUMN', what: `the columns ${from} to ${to} of "${sheet}" in their old order` };
}

/** A structured reference finds its columns by name, but a span of them, or a lookup that counts them, needs their order. */
export function checkTableSpans(text: string, replacement: Replacement): Outcome['missing'] {
  const { old, places } = replacement;
  const counts = /\b(?:VLOOKUP|INDEX)\(/i.test(text) && !/#Headers/i.test(text);
  for (const token of tokenize(text)) {
    const { table, columns } =
      token.kind === 'table' ? token : { table: token.kind === 'name' ? token.text : '', columns: [] };
    if (!table || !sameName(table, old.name) || columns.length === 1 || (columns.length === 0 && !counts)) continue;
    const [first = 0, last = places.length - 1] = columns.map((name) => indexOfHeader(old, name)).sort((a, b) => a - b);
    if (first >= 0 && (!keepsOrder(places.slice(first, last + 1)) || (columns.length === 0 && places[0] !== 0)))
      return reordered(replacement, first, last);
  }
  return undefined;
}

/** Header, data and totals each go to their like. What reached above or below them still does, by as much. */
function rowsOf(range: CellRange, { old, fresh }: Replacement, isRange: boolean): [top: number, bottom: number] {
  const [was, now] = [dataOf(old), dataOf(fresh)];
  const above = (row: number): number => Math.max(0, row + fresh.range.top - old.range.top);
  const within = (row: number): number => row + now.top - was.top;
  const top = range.top < was.top ? above(range.top) : range.top > was.bottom ? now.bottom + 1 : within(range.top);
  if (range.bottom < was.top) return [top, fresh.headerRow ? above(range.bottom) : -1];
  if (range.bottom > was.bottom)
    return [top, Math.min(MAX_ROWS - 1, range.bottom + fresh.range.bottom - old.range.bottom)];
  return [top, range.bottom === was.bottom && range.top <= was.top && isRange ? now.bottom : within(range.bottom)];
}

/** Takes a reference into a replaced sheet to the new place of its columns. `text` is the whole formula. */
export function followReplacement(
  ends: readonly ReferenceEnd[],
  replacement: Replacement,
  usage: Usage,
  text: string,
): Outcome {
  const range = rangeOfEnds(ends);
  const { sheet, old, fresh } = replacement;
  const [top, bottom] = rowsOf(range, replacement, ends.length > 1 || usage === 'list');
  if (usage === 'fixed') return { range };
  if (top > bottom) {
    const what = `the ${range.top > old.range.top ? 'totals' : 'header'} row of "${sheet}"`;
    return { range, missing: { code: 'UNKNOWN_TABLE', what } };
  }
  const [first, last] = [Math.max(range.left, old.range.left), Math.min(range.right, old.range.right)].map(
    (column) => column - old.range.left,
  );
  const places = replacement.places.slice(first, last + 1);
  const rows = { top, bottom: range.bottom === MAX_ROWS - 1 ? range.bottom : bottom };
  // A pivot table finds its columns by their headers, and so does a formula that searches the header row.
  const isShuffled = places.includes(-1) || !keepsOrder(places);
  if (usage === 'area' && isShuffled) return { range: { ...fresh.range, ...rows } };
  const spansBoth = [old, fresh].every((table) => range.left <= table.range.left && range.right >= table.range.right);
  if (ends[0].column === undefined) return { range: { ...range, ...rows } };
  if (spansBoth && /\bX?MATCH\(/i.test(text) && isShuffled)
    return { range: { ...range, ...rows }, doubt: `covers columns of "${sheet}" that now stand in another order` };
  if (places.includes(-1)) return { range, missing: lostColumn(replacement, first + places.indexOf(-1)) };
  if (!keepsOrder(places)) return { range, missing: reordered(replacement, first, last) };
  const across = fresh.range.left + places[0] - (old.range.left + first);
  const [left, right] = [range.left, range.right].map((column) =>
    Math.min(MAX_COLUMNS - 1, Math.max(0, column + across)),
  );
  const [was, now] = [dataOf(old), dataOf(fresh)];
  const isPart =
    range.bottom <= was.bottom && bottom !== now.bottom && (range.bottom === was.bottom || bottom > now.bottom);
  const doubt = isPart
    ? `covers only some of the old rows of "${sheet}", and does not end where the new ones do`
    : undefined;
  return { range: { ...rows, left, right }, doubt };
}
