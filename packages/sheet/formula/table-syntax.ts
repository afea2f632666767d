import { invalidFormula, matchAt, type TableArea, type TableToken } from './tokens.js';

const AREAS: readonly TableArea[] = ['#All', '#Data', '#Headers', '#Totals', '#This Row'];
const AREA_PAIRS = ['#Headers,#Data', '#Data,#Totals'];
/** An apostrophe escapes the next character. */
const INSIDE = String.raw`(?:'[^]|[^'\[\]])*`;
const SIMPLE = new RegExp(String.raw`\[(${INSIDE})\]`, 'y');
const NESTED = new RegExp(String.raw`\[\s*(@?)\s*(\[${INSIDE}\](?:\s*[,:]\s*\[${INSIDE}\])*)\s*\]`, 'y');
const ITEM = new RegExp(String.raw`([,:]?)\s*\[(${INSIDE})\]`, 'g');
const NESTED_START = /^\[\s*\[/;
const PADDED = /^\s|\s$/;

/** A column's name as it stands between `[` and `]` in a formula. */
export function escapeTableColumn(name: string): string {
  return name.replace(/['#@[\]]/g, "'$&");
}

/** A table's column as Excel spells it. White space at either end of the name needs brackets of its own. */
export function tableColumnReference(table: string, column: string): string {
  const name = `[${escapeTableColumn(column)}]`;
  return PADDED.test(column) ? `${table}[${name}]` : table + name;
}

/** Reads a structured reference whose brackets open at `start`, right after the name of its `table` if it has one. */
export function readTableReference(formula: string, start: number, table?: string): TableToken {
  const simple = matchAt(SIMPLE, formula, start);
  const match = simple ?? matchAt(NESTED, formula, start);
  if (!match) {
    throw invalidFormula(
      formula,
      `has a [ at character ${start + 1} that is not closed. In a column's name, put an apostrophe before [ ] # @ and '`,
    );
  }
  const text = (table ?? '') + match[0];
  const thisRow = match[1].startsWith('@');
  const items = simple
    ? [{ joint: '', name: simple[1].slice(thisRow ? 1 : 0) }].filter(({ name }) => name !== '')
    : Array.from(match[2].matchAll(ITEM), ([, joint, name]) => ({ joint, name }));
  const areas: TableArea[] = thisRow ? ['#This Row'] : [];
  const columns: string[] = [];
  let valid = true;
  for (const { joint, name } of items) {
    const area = AREAS.find((known) => known.toLowerCase() === name.trim().toLowerCase());
    if (area) areas.push(area);
    else columns.push(name.replace(/'(.)/gs, '$1'));
    valid &&= (joint === ':') === (columns.length === 2) && (area !== undefined || /^[^#]/.test(name));
  }
  if (!valid || columns.length > 2 || (areas.length > 1 && !AREA_PAIRS.includes(areas.join()))) {
    throw invalidFormula(
      formula,
      `has the table reference ${text}, which is not of a form such as Sales[Price], [@Price], [@[Q1]:[Q4]] or Sales[[#Totals],[Price]]`,
    );
  }
  return { kind: 'table', text, table, areas, columns };
}

/** The brackets of a structured reference as files store them, where `@` is `[#This Row]`. */
export function storedBrackets({ text, table = '', areas, columns }: TableToken): string {
  const brackets = text.slice(table.length);
  if (areas.length === 0 && PADDED.test(columns[0] ?? '') && !NESTED_START.test(brackets)) return `[${brackets}]`;
  if (!/^\[\s*@/.test(brackets)) return brackets;
  if (columns.length === 0) return `[${areas[0]}]`;
  return `[[${areas[0]}],${columns.map((name) => `[${escapeTableColumn(name)}]`).join(':')}]`;
}
