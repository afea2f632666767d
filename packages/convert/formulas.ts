import {
  attempt,
  type CellDetail,
  type CellRange,
  DecodedCell,
  expandTableReferences,
  mapReferences,
  type ReferenceEnd,
  renameSheetInFormula,
} from '../sheet/index.js';
import type { Axis } from './axis.js';
import { type Flow, type FlowSheet, mapCells } from './flow.js';

/** What becomes of a sheet. */
export interface Move {
  sheet: FlowSheet;
  name: string;
  rows: Axis;
  columns: Axis;
}

/** A formula after a move. `changed` says that it covers fewer values, so that its stored result is stale. */
export interface MovedFormula {
  text: string;
  changed: boolean;
}

/** A formula that could not be kept. The cell has its stored result, and the writer reports it. */
export const LOST_FORMULA: CellDetail['formula'] = () => undefined;

export function moveRange({ rows, columns }: Move, range: CellRange): CellRange | undefined {
  const [down, across] = [rows.span(range.top, range.bottom), columns.span(range.left, range.right)];
  return down && across && { top: down.first, left: across.first, bottom: down.last, right: across.last };
}

function moveEnds(ends: readonly ReferenceEnd[], move: Move, result: { changed: boolean }): ReferenceEnd[] | undefined {
  const moved = ends.map((end) => ({ ...end }));
  for (const [key, axis] of [
    ['row', move.rows],
    ['column', move.columns],
  ] as const) {
    const [first, last] = [ends[0][key], ends[ends.length - 1][key]];
    if (first === undefined || last === undefined) {
      if (axis.whole === 'broken') return undefined;
      result.changed ||= axis.whole === 'changed';
      continue;
    }
    const span = axis.span(Math.min(first, last), Math.max(first, last));
    if (!span || (span.changed && axis.torn)) return undefined;
    result.changed ||= span.changed;
    moved[0][key] = span.first;
    moved[moved.length - 1][key] = span.last;
  }
  return moved;
}

/** Moves the formulas of one file. */
export class FormulaMover {
  /** By the old name in small letters. Of a sheet that is cut into several, the first. */
  readonly #moves = new Map<string, Move>();
  readonly #renamed: Move[];
  readonly #spansHold: boolean;
  readonly #lostNames = new Set<string>();

  /** `spansHold` says that the file keeps all its sheets, in their order, so that `Jan:Dec!A1` means what it did. */
  constructor(moves: readonly Move[], spansHold: boolean) {
    for (const move of moves.toReversed()) this.#moves.set(move.sheet.name.toLowerCase(), move);
    this.#renamed = [...this.#moves.values()].filter(({ sheet, name }) => sheet.name !== name);
    this.#spansHold = spansHold;
  }

  moveOf(sheet: string): Move | undefined {
    return this.#moves.get(sheet.toLowerCase());
  }

  /** From now on, a formula that uses this defined name cannot be kept. */
  loseName(name: string): void {
    this.#lostNames.add(name.toLowerCase());
  }

  /** Nothing, if the formula needs something that is gone. `own` is the move of the sheet that it is on. */
  move(formula: string, own: Move | undefined): MovedFormula | undefined {
    const words = this.#lostNames.size === 0 ? [] : (formula.toLowerCase().match(/[\p{L}\p{N}_.\\?]+/gu) ?? []);
    if (words.some((word) => this.#lostNames.has(word)) || /\[\d+\][^\]"]*!/.test(formula)) return undefined;
    const result = { changed: false, lost: false };
    const text = attempt(() => {
      let moved = mapReferences(formula, (ends, sheets) => {
        const move = sheets === undefined ? own : this.moveOf(sheets[0] ?? '');
        const kept = sheets?.length === 2 ? this.#spansHold && ends : move && moveEnds(ends, move, result);
        result.lost ||= !kept;
        return kept || ends;
      });
      // By way of names that no sheet can have, since two sheets may swap theirs.
      const passing = (index: number): string => `${'_'.repeat(32)}${index}`;
      for (const [i, { sheet }] of this.#renamed.entries()) moved = renameSheetInFormula(moved, sheet.name, passing(i));
      for (const [i, { name }] of this.#renamed.entries()) moved = renameSheetInFormula(moved, passing(i), name);
      return moved;
    });
    return text === undefined || result.lost ? undefined : { text, changed: result.changed };
  }
}

/** Spells table references as ranges, so that filters are free to change a table's columns, rows and name. */
export function withPlainFormulas(flow: Flow): Flow {
  const expand = (
    formula: string | undefined,
    { origin }: Pick<FlowSheet, 'origin'>,
    sheet: string,
    row = 0,
    column = 0,
  ): string | undefined =>
    formula && attempt(() => expandTableReferences(formula, { sheet, row, column }, tables.get(origin) ?? []));
  const tables = new Map(
    flow.sheets.map(({ origin }) => [
      origin,
      flow.sheets.flatMap(({ name, layout, origin: own }) =>
        own === origin ? layout.tables.map((table) => ({ sheet: name, table })) : [],
      ),
    ]),
  );
  return {
    ...flow,
    plainFormulas: true,
    names: flow.names.map((name) => ({ ...name, formula: expand(name.formula, name, '') ?? '#REF!' })),
    sheets: flow.sheets.map((sheet) => {
      const plain = sheet.layout.tables.map((table) => ({
        ...table,
        columns: table.columns.map(({ name }) => ({ name })),
      }));
      return mapCells({ ...sheet, layout: { ...sheet.layout, tables: plain } }, (cell) => {
        const { row, column, type, stored, format, detail } = cell;
        if (!detail?.formula) return cell;
        const formula = (): string | undefined => expand(cell.formula, sheet, sheet.name, row, column);
        return new DecodedCell(row, column, type, stored, format, { ...detail, formula });
      });
    }),
  };
}
