import {
  anything,
  aString,
  booleanOr,
  type Check,
  type Checks,
  isRecord,
  isUrl,
  listOf,
  oneOf,
  RowcastError,
  shape,
} from '../../core/index.js';
import { checkFont, normalizeFormula, type RichRun, resolveFont, shorthand } from '../../sheet/index.js';
import { TABLE_CELL, type TableCell } from '../../table/index.js';
import { type RangeLike, toRange } from '../addresses.js';
import { type LinkTarget, parseLinkTarget } from './link-target.js';
import { CELL_TYPES, type CellType } from './store-scalar.js';
import { typedCell } from './typed-cell.js';

const MAX_TIP_LENGTH = 255;

export type { CellType };

/**
 * What a cell can be given. `null` empties it and `undefined` leaves its value as it is. An object is a `Date`, a
 * decimal, bytes, an instance of a class that has a converter, or what `formula`, `link`, `richText` or `typed` made.
 */
export type CellValue = number | bigint | string | boolean | object | null | undefined;

export interface FormulaOptions {
  /** What viewers show until they calculate: a number, text, a boolean, a `Date` or a `typed` value. */
  result?: CellValue;
  /** Makes it an array formula: in its own cell, or over a range that starts there. */
  array?: boolean | RangeLike;
  /** Default: `'A1'`. R1C1 offsets count from each cell that the formula is written to. */
  notation?: 'A1' | 'R1C1';
}

export interface LinkOptions {
  /** What the cell holds: any value, or a formula. Default: the target. */
  text?: CellValue;
  /** Shown under the pointer. */
  tip?: string;
}

type Parts =
  | ({ kind: 'formula'; text: string } & FormulaOptions)
  | { kind: 'link'; text: CellValue; link: LinkTarget & { tip?: string } }
  | { kind: 'rich'; runs: readonly RichRun[] }
  | { kind: 'typed'; value: unknown; type: CellType };

/** A value with a meaning of its own. It is a class, so that no parsed JSON can pass for a formula or a link. */
export class CellContent {
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Its JSON would hold nothing of it. */
  toJSON(): never {
    throw new RowcastError(
      'INVALID_VALUE',
      'The result of link(), typed(), richText() or formula() must be the whole value of a cell. Take it out of the array or object.',
    );
  }

  [TABLE_CELL](): TableCell {
    const parts = this.#parts;
    switch (parts.kind) {
      case 'link':
        return { value: parts.text, link: parts.link };
      case 'typed':
        return typedCell(parts.value, parts.type);
      case 'formula':
        throw new RowcastError(
          'INVALID_VALUE',
          'The rows of an export cannot hold a formula(). Add a computed column with a formula, or use sheet.write.',
        );
      case 'rich':
        throw new RowcastError(
          'INVALID_VALUE',
          "The rows of an export cannot hold a richText(). Give plain text and the column's style, or use sheet.write.",
        );
    }
  }

  static partsOf(content: CellContent): Parts {
    return content.#parts;
  }
}

const checkFormulaOptions = shape({
  result: anything,
  array: booleanOr((range) => void toRange(range as RangeLike)),
  notation: oneOf(['A1', 'R1C1']),
} satisfies Checks<FormulaOptions>);

/**
 * A formula, with English function names and commas between arguments. The `=` is optional.
 *
 * @example sheet.write('A4', formula('SUM(A1:A3)', { result: 6 }))
 */
export function formula(text: string, options: FormulaOptions = {}): CellContent {
  checkFormulaOptions(options, '');
  const checked = options.notation === 'R1C1' && typeof text === 'string' ? text : normalizeFormula(text);
  return new CellContent({ ...options, kind: 'formula', text: checked });
}

const checkTip: Check = (tip, name) => {
  aString(tip, name);
  const { length } = tip as string;
  if (length <= MAX_TIP_LENGTH) return;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `A tip has ${length} characters, and the most is ${MAX_TIP_LENGTH}. Shorten it.`,
  );
};
const checkLinkOptions = shape({ text: anything, tip: checkTip } satisfies Checks<LinkOptions>);

/**
 * A link to a URL, to a place in this workbook (`'#Data!A1'`), or to a file (`'../plan.xlsx#Data!A1'`).
 *
 * @example sheet.write('A1', link('https://example.com', { text: 'Home' }))
 */
export function link(target: string | URL, options: LinkOptions = {}): CellContent {
  checkLinkOptions(options, '');
  const address = isUrl(target) ? target.href : target;
  const destination = parseLinkTarget(address);
  const text = options.text ?? address.replace(/^(?:#|mailto:)/i, '');
  return new CellContent({ kind: 'link', text, link: { ...destination, tip: options.tip } });
}

const checkRuns = listOf(shorthand(aString, shape({ text: aString, font: checkFont }, ['text'])));

/**
 * Text in several fonts. Each is laid over the cell's own.
 *
 * @example sheet.write('A1', richText('Due ', { text: 'today', font: { bold: true } }))
 */
export function richText(...runs: (string | RichRun)[]): CellContent {
  checkRuns(runs, 'runs');
  const resolved = runs.map((run) =>
    isRecord(run) ? { text: run.text, font: run.font && resolveFont(run.font) } : { text: run },
  );
  return new CellContent({ kind: 'rich', runs: (resolved as RichRun[]).filter(({ text }) => text !== '') });
}

/**
 * A value with its cell type given outright. Dates and times are ISO text; a time may also be a number of days.
 *
 * @example sheet.writeRow('A1', [typed('2024-03-10', 'date'), typed('13:30', 'time'), typed('#N/A', 'error')])
 */
export function typed(
  value: number | bigint | string | boolean | Date | null | undefined,
  type: CellType,
): CellContent {
  oneOf(CELL_TYPES)(type, 'A cell type');
  return new CellContent({ kind: 'typed', value, type });
}
