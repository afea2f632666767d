import { RowcastError } from '../core/index.js';
import type { Cell, Row, RowObject, SheetInfo } from '../read/index.js';
import {
  cellsInOrder,
  charactersToPixels,
  checkSheetName,
  columnLetters,
  DecodedCell,
  PLAIN_FORMAT,
} from '../sheet/index.js';
import { Gaps } from './axis.js';
import { changeCell } from './change-cell.js';
import {
  ask,
  type CellChange,
  type CellSubject,
  type ColumnChange,
  type ColumnSubject,
  type Filter,
  type RowChange,
  type RowSubject,
  type SheetChange,
} from './changes.js';
import { type Flow, type FlowSheet, infoOf, mapCells, mapRows, type Step, tableOf } from './flow.js';
import type { Move } from './formulas.js';
import { rearrange, stay } from './rearrange.js';
import { usedBounds, valueBounds } from './survey.js';

function moving(moveOf: (sheet: FlowSheet) => Promise<Move | undefined>): Step {
  return async (flow: Flow) => {
    const moves: (Move | undefined)[] = [];
    for (const sheet of flow.sheets) moves.push(await moveOf(sheet));
    return rearrange(
      flow,
      moves.filter((move) => move !== undefined),
    );
  };
}

export function filterSheets(filter: Filter<SheetInfo, SheetChange>): Step {
  return moving(async (sheet) => {
    const answer = ask('sheets', filter, infoOf(sheet), () => ({ sheet: sheet.name }));
    if (typeof answer === 'boolean') return answer ? stay(sheet) : undefined;
    const { name = sheet.name, visibility = sheet.visibility } = answer;
    if (answer.name !== undefined) checkSheetName(name);
    return { ...stay({ ...sheet, visibility }), name };
  });
}

function changeColumns(sheet: FlowSheet, changes: ReadonlyMap<number, ColumnChange>): FlowSheet {
  const columns = [...sheet.layout.columns];
  for (const [column, { width, hidden = columns[column]?.hidden, header }] of changes) {
    columns[column] = { ...columns[column], hidden, ...(width !== undefined && { pixels: charactersToPixels(width) }) };
    if (header !== undefined && sheet.headerRow < 0) {
      const message = `The column ${columnLetters(column)} cannot be renamed, since the sheet is read without a header.`;
      throw new RowcastError('INVALID_OPTION', message, { sheet: sheet.name, column: columnLetters(column) });
    }
  }
  const styled = mapCells({ ...sheet, layout: { ...sheet.layout, columns } }, (cell) => {
    const style = cell.row > sheet.headerRow ? changes.get(cell.column)?.style : undefined;
    return style ? changeCell(cell, { style }, sheet.name) : cell;
  });
  return mapRows(styled, (row) => {
    if (row.row !== sheet.headerRow) return row;
    const renamed = [...changes].flatMap(([column, { header }]) => {
      const format = row.cells.find((cell) => cell.column === column)?.format ?? PLAIN_FORMAT;
      return header === undefined ? [] : [new DecodedCell(row.row, column, 'text', header, format)];
    });
    return { ...row, cells: cellsInOrder([...row.cells, ...renamed]) };
  });
}

export function filterColumns(filter: Filter<ColumnSubject, ColumnChange>): Step {
  return moving(async (sheet) => {
    const table = await tableOf(sheet);
    const { left = 0, right = -1 } = (await valueBounds(sheet)) ?? {};
    const columns = new Gaps();
    const changes = new Map<number, ColumnChange>();
    for (let column = left; column <= right; column++) {
      const header = table.nameOf(column);
      const answer = ask('columns', filter, { sheet: infoOf(sheet), column, header }, () => ({
        sheet: sheet.name,
        column: header,
      }));
      if (answer === false) columns.drop(column);
      else if (answer !== true) changes.set(column, answer);
    }
    return { ...stay(changeColumns(sheet, changes)), columns };
  });
}

/** Merges and formulas must know of every dropped row before the first is written, so the rows are asked about ahead. */
export function filterRows(filter: Filter<RowSubject, RowChange>): Step {
  return moving(async (sheet) => {
    const table = await tableOf(sheet);
    const info = infoOf(sheet);
    const rows = new Gaps();
    const changes = new Map<number, RowChange>();
    const distinct = new Map<string, RowChange>();
    for await (const run of sheet.rows()) {
      for (const decoded of table.below(run)) {
        const { row } = decoded;
        let values: RowObject | undefined;
        const subject = {
          sheet: info,
          row,
          cells: decoded.cells.filter(({ type }) => type !== 'blank') as Row,
          // It has a key for every column, which is slow to make for a wide and sparse sheet.
          get values(): RowObject {
            values ??= table.toObject(decoded);
            return values;
          },
        };
        const answer = ask('rows', filter, subject, () => ({ sheet: sheet.name, row }));
        if (answer === false) rows.drop(row);
        if (typeof answer === 'boolean') continue;
        const key = JSON.stringify(answer);
        if (!distinct.has(key)) distinct.set(key, structuredClone(answer));
        changes.set(row, distinct.get(key) as RowChange);
      }
    }
    const changed = mapRows(sheet, (decoded) => {
      const change = changes.get(decoded.row);
      if (!change) return decoded;
      const { height = decoded.layout?.height, hidden = decoded.layout?.hidden, style } = change;
      const cells = style ? decoded.cells.map((cell) => changeCell(cell, { style }, sheet.name)) : decoded.cells;
      return { row: decoded.row, cells, layout: { ...decoded.layout, height, hidden } };
    });
    return { ...stay(changed), rows };
  });
}

export function filterCells(filter: Filter<CellSubject, CellChange>): Step {
  return moving(async (sheet) => {
    const table = await tableOf(sheet);
    const info = infoOf(sheet);
    return stay(
      mapCells(sheet, (cell) => {
        if (cell.type === 'blank' || cell.row <= sheet.headerRow) return cell;
        const header = table.nameOf(cell.column);
        const subject = { sheet: info, cell: cell as Cell, header };
        const answer = ask('cells', filter, subject, () => ({ sheet: sheet.name, row: cell.row, column: header }));
        if (typeof answer !== 'boolean') return changeCell(cell, answer, sheet.name);
        return answer ? cell : undefined;
      }),
    );
  });
}

export const trimMargins: Step = moving(async (sheet) => {
  const { top = 0, left = 0, bottom = -1, right = -1 } = (await usedBounds(sheet)) ?? {};
  // What lies beyond the values is only cut off, so that a range which reaches there stays as it is.
  const cut = mapRows(
    { ...sheet, layout: { ...sheet.layout, columns: sheet.layout.columns.slice(0, right + 1) } },
    (row) => (row.row > bottom ? undefined : { ...row, cells: row.cells.filter(({ column }) => column <= right) }),
  );
  return {
    ...stay(cut),
    rows: new Gaps({ empty: true }).drop(0, top),
    columns: new Gaps({ empty: true }).drop(0, left),
  };
});
