import {
  type CellDetail,
  type CellRange,
  cellsInOrder,
  checkRangeName,
  DecodedCell,
  type DecodedLayout,
  type DecodedRow,
  type TableModel,
} from '../sheet/index.js';
import { UNMOVED } from './axis.js';
import { type Flow, type FlowName, type FlowSheet, mapRows, type Origin } from './flow.js';
import { FormulaMover, LOST_FORMULA, type Move, moveRange } from './formulas.js';
import { moveSettings } from './move-settings.js';

export function stay(sheet: FlowSheet): Move {
  return { sheet, name: sheet.name, rows: UNMOVED, columns: UNMOVED };
}

function moveTable(table: TableModel, move: Move): TableModel | undefined {
  const { top, left, bottom } = table.range;
  const range = moveRange(move, table.range);
  if (!range || (table.headerRow && move.rows.at(top) < 0)) return undefined;
  const columns = table.columns.filter((_, i) => move.columns.at(left + i) >= 0);
  return { ...table, range, columns, totalsRow: table.totalsRow && move.rows.at(bottom) >= 0 };
}

function moveLayout(move: Move, formulas: FormulaMover): DecodedLayout {
  const { layout } = move.sheet;
  const ranges = (list: readonly CellRange[]): CellRange[] => list.flatMap((range) => moveRange(move, range) ?? []);
  const columns: DecodedLayout['columns'] = [];
  layout.columns.forEach((column, index) => {
    if (move.columns.at(index) >= 0) columns[move.columns.at(index)] = column;
  });
  const frozen = (key: 'rows' | 'columns'): number => {
    const count = Math.floor(layout.freeze?.[key] ?? 0);
    return count > 0 ? (move[key].span(0, count - 1)?.last ?? -1) + 1 : 0;
  };
  const tables = layout.tables.flatMap((table) => moveTable(table, move) ?? []);
  const unread = new Set([...layout.unread, ...(tables.length < layout.tables.length ? ['tables'] : [])]);
  return {
    ...layout,
    settings: moveSettings(move, unread),
    columns,
    freeze: frozen('rows') + frozen('columns') > 0 ? { rows: frozen('rows'), columns: frozen('columns') } : undefined,
    filter: layout.filter && moveRange(move, layout.filter),
    tables,
    merges: ranges(layout.merges),
    numbersAsText: ranges(layout.numbersAsText),
    notes: layout.notes
      ?.map((note) => ({ ...note, row: move.rows.at(note.row), column: move.columns.at(note.column) }))
      .filter(({ row, column }) => row >= 0 && column >= 0),
    links: layout.links.flatMap((link) => {
      const [row, column] = [move.rows.at(link.row), move.columns.at(link.column)];
      const inside = link.target === undefined && link.location ? formulas.move(link.location, move)?.text : undefined;
      return row < 0 || column < 0 ? [] : [{ ...link, row, column, location: inside ?? link.location }];
    }),
    unread,
  };
}

function sameSize(a: CellRange, b: CellRange | undefined): boolean {
  return b !== undefined && a.bottom - a.top === b.bottom - b.top && a.right - a.left === b.right - b.left;
}

function moveDetail(cell: DecodedCell, move: Move, formulas: FormulaMover): CellDetail | undefined {
  const { detail } = cell;
  if (!detail?.formula) return detail;
  const text = cell.formula;
  const moved = text === undefined ? undefined : formulas.move(text, move);
  const array = detail.array && moveRange(move, detail.array);
  if (!moved || (detail.array && !sameSize(detail.array, array)))
    return { ...detail, formula: LOST_FORMULA, array: undefined };
  return { ...detail, formula: moved.text, array, uncalculated: detail.uncalculated || moved.changed };
}

function moveRow(source: DecodedRow, move: Move, formulas: FormulaMover): DecodedRow | undefined {
  const row = move.rows.at(source.row);
  if (row < 0) return undefined;
  const cells: DecodedCell[] = [];
  for (const cell of source.cells) {
    const column = move.columns.at(cell.column);
    if (column < 0) continue;
    const detail = moveDetail(cell, move, formulas);
    const same = row === cell.row && column === cell.column && detail === cell.detail;
    cells.push(same ? cell : new DecodedCell(row, column, cell.type, cell.stored, cell.format, detail));
  }
  return { row, cells: move.columns.whole === 'broken' ? cellsInOrder(cells) : cells, layout: source.layout };
}

function isLegalName(name: string): boolean {
  try {
    checkRangeName(name, 'range');
    return true;
  } catch {
    return false;
  }
}

/** A name goes if what it refers to does, or if an earlier one is called the same. Those that use it go with it. */
function moveNames(flow: Flow, moverOf: (origin: Origin) => FormulaMover | undefined): FlowName[] {
  let names = flow.names;
  for (;;) {
    const taken = new Set<string>();
    const moved: FlowName[] = [];
    const kept = names.filter((name) => {
      const mover = moverOf(name.origin);
      const own = name.sheet === undefined ? undefined : mover?.moveOf(name.sheet);
      if (!mover || (name.sheet !== undefined && !own)) return false;
      const formula = mover.move(name.formula, own)?.text;
      const key = `${own?.name}!${name.name}`.toLowerCase();
      // XLS allows names such as TAX2010, which are cell addresses in the wider sheets of XLSX.
      const legal = isLegalName(name.name);
      if (formula !== undefined && legal && !taken.has(key))
        return taken.add(key) && moved.push({ ...name, formula, sheet: own?.name });
      mover.loseName(name.name);
      const message = `The defined name ${name.name} is left out: it is taken or not allowed, or refers to something that is not carried over.`;
      flow.warnings.add('FEATURE_DROPPED', message, { topic: 'names' });
      return false;
    });
    if (kept.length === names.length) return moved;
    names = kept;
  }
}

/** Keeps only the sheets of `moves`, and moves their cells along with all that refers to them. */
export function rearrange(flow: Flow, moves: readonly Move[]): Flow {
  const movers = new Map<Origin, FormulaMover>();
  for (const origin of new Set(moves.map(({ sheet }) => sheet.origin))) {
    const own = moves.filter(({ sheet }) => sheet.origin === origin);
    const unmoved = own.every(
      ({ sheet, rows, columns }, i) => sheet.index === i && rows === UNMOVED && columns === UNMOVED,
    );
    movers.set(origin, new FormulaMover(own, unmoved && own.length === origin.sheets));
  }
  const names = moveNames(flow, (origin) => movers.get(origin));
  const sheets = moves.map((move): FlowSheet => {
    const { sheet, name } = move;
    const formulas = movers.get(sheet.origin) as FormulaMover;
    return {
      ...mapRows(sheet, (row) => moveRow(row, move, formulas)),
      name,
      layout: moveLayout(move, formulas),
      headerRow: sheet.headerRow < 0 ? -1 : move.rows.at(sheet.headerRow),
    };
  });
  return { ...flow, sheets, names };
}
