import { MAX_COLUMNS, MAX_ROWS } from '../core/index.js';
import { type CellRange, columnLetters, formatRange, parseRange, type SheetSettings } from '../sheet/index.js';
import { type Axis, UNMOVED } from './axis.js';
import { type Move, moveRange } from './formulas.js';

function moveBreaks(breaks: readonly number[] | undefined, axis: Axis, last: number): number[] | undefined {
  // A break before a dropped line stands before the next that is kept.
  const moved = breaks
    ?.flatMap((index) => (axis.span(index, last)?.first ?? axis.at(index)) || [])
    .filter((index) => index > 0);
  return moved?.length ? [...new Set(moved)] : undefined;
}

/** Makes what names a sheet's cells follow them. `unread` hears of what cannot. */
export function moveSettings(move: Move, unread: Set<string>): SheetSettings {
  const { settings } = move.sheet.layout;
  if (move.rows === UNMOVED && move.columns === UNMOVED) return settings;
  const { selection: _selection, print, ...rest } = settings;
  if (!print) return rest;
  const moved = (
    text: string | undefined,
    along: Partial<Move>,
    spell: (range: CellRange) => string,
  ): string | undefined => {
    const range = text === undefined ? undefined : moveRange({ ...move, ...along }, parseRange(text));
    if (text !== undefined && !range && !move.rows.torn) unread.add('print areas and titles whose cells are dropped');
    return range && spell(range);
  };
  const area = print.area === undefined ? undefined : parseRange(print.area);
  return {
    ...rest,
    print: {
      ...print,
      area: moved(print.area, area?.bottom === MAX_ROWS - 1 ? { rows: UNMOVED } : {}, formatRange),
      repeatRows: moved(print.repeatRows, { columns: UNMOVED }, ({ top, bottom }) => `${top + 1}:${bottom + 1}`),
      repeatColumns: moved(
        print.repeatColumns,
        { rows: UNMOVED },
        ({ left, right }) => `${columnLetters(left)}:${columnLetters(right)}`,
      ),
      rowBreaks: moveBreaks(print.rowBreaks, move.rows, MAX_ROWS - 1),
      columnBreaks: moveBreaks(print.columnBreaks, move.columns, MAX_COLUMNS - 1),
    },
  };
}
