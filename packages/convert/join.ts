import { hasValues } from '../read/index.js';
import { cellsInOrder, checkSheetName, DecodedCell, type DecodedLayout } from '../sheet/index.js';
import { Gaps, reordered, UNMOVED } from './axis.js';
import { type FlowSheet, mapRows, type Step, tableOf } from './flow.js';
import type { Move } from './formulas.js';
import { rearrange } from './rearrange.js';
import { valueBounds } from './survey.js';

function joinLayouts([first, ...later]: readonly DecodedLayout[], bottom: number): DecodedLayout {
  const all = [first, ...later];
  const columns: DecodedLayout['columns'] = [];
  for (const layout of all) {
    for (const [index, column] of layout.columns.entries()) {
      if (column && (column.pixels ?? 0) >= (columns[index]?.pixels ?? 0))
        columns[index] = { ...column, hidden: first.columns[index]?.hidden };
    }
  }
  const [table] = first.tables;
  const filtered = first.filter ?? (table?.filter ? table.range : undefined);
  const unread = new Set(all.flatMap(({ unread, tables }) => [...unread, ...(tables.length > 0 ? ['tables'] : [])]));
  const { print, protection } = first.settings;
  // The first sheet's print area would leave the other sheets' rows unprinted.
  const cut = later.length > 0 && print?.area !== undefined;
  if (cut) unread.add('print areas of joined sheets');
  if (!protection && later.some(({ settings }) => settings.protection))
    unread.add('protection settings of joined sheets');
  return {
    ...first,
    settings: cut ? { ...first.settings, print: { ...print, area: undefined } } : first.settings,
    columns,
    filter: filtered && { ...filtered, bottom },
    tables: [],
    merges: all.flatMap(({ merges }) => merges),
    links: all.flatMap(({ links }) => links),
    notes: all.flatMap(({ notes = [] }) => notes),
    numbersAsText: all.flatMap(({ numbersAsText }) => numbersAsText),
    rowOutlineLevels: Math.max(...all.map(({ rowOutlineLevels }) => rowOutlineLevels ?? 0)),
    unread,
  };
}

/** Puts all sheets below one another. Columns meet by their headers, and only the first sheet keeps its header and title. */
export function joinSheets(given: string | undefined): Step {
  if (given !== undefined) checkSheetName(given);
  return async (flow) => {
    const moves: Move[] = [];
    const places = new Map<string, number>();
    const newHeaders: DecodedCell[] = [];
    let nextRow = 0;
    let nextColumn = 0;
    for (const sheet of flow.sheets) {
      const table = await tableOf(sheet);
      let titled = false;
      const bounds = await valueBounds(sheet, (run) => {
        table.below(run);
        titled ||= run.some((row) => row.row < sheet.headerRow && hasValues(row));
      });
      if (!bounds) continue;
      const first = moves[0]?.sheet;
      const own = new Map<number, number>();
      if (!first) nextColumn = bounds.right + 1;
      for (const { column, name } of table.columns) {
        const known = places.get(name.toLowerCase());
        const place = known ?? (first ? nextColumn++ : column);
        places.set(name.toLowerCase(), place);
        own.set(column, place);
        const header = first && known === undefined && table.headerCells.find((cell) => cell.column === column);
        if (header) newHeaders.push(new DecodedCell(first.headerRow, place, header.type, header.stored, header.format));
      }
      const skipped = first ? Math.max(sheet.headerRow + 1, bounds.top) : 0;
      if (first && titled) {
        flow.warnings.add('FEATURE_DROPPED', 'The rows above the header of a joined sheet are left out.', {
          sheet: sheet.name,
          topic: 'title',
        });
      }
      const rows = new Gaps({ empty: true, offset: nextRow }).drop(0, skipped).drop(bounds.bottom + 1, Infinity);
      moves.push({
        sheet,
        name: given ?? first?.name ?? sheet.name,
        rows,
        columns: first && sheet.headerRow >= 0 ? reordered(own) : UNMOVED,
      });
      nextRow += Math.max(0, bounds.bottom + 1 - skipped);
    }
    if (moves.length === 0)
      return { ...flow, sheets: flow.sheets.slice(0, 1).map((sheet) => ({ ...sheet, name: given ?? sheet.name })) };

    const { sheets, names } = rearrange(flow, moves);
    const origins = [...new Set(sheets.map(({ origin }) => origin))];
    const origin = {
      ...origins[0],
      unread: new Set(origins.flatMap(({ unread }) => [...unread])),
      encrypted: origins.some(({ encrypted }) => encrypted),
    };
    const joined: FlowSheet = {
      ...sheets[0],
      origin,
      visibility: 'visible',
      layout: joinLayouts(
        sheets.map(({ layout }) => layout),
        nextRow - 1,
      ),
      fit: sheets.some(({ fit }) => fit),
      async *rows() {
        for (const sheet of sheets) yield* sheet.rows();
      },
    };
    const headed = mapRows(joined, (row) =>
      row.row === joined.headerRow ? { ...row, cells: cellsInOrder([...row.cells, ...newHeaders]) } : row,
    );
    return { ...flow, sheets: [headed], names: names.map((name) => ({ ...name, origin })) };
  };
}
