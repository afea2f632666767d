import {
  aBoolean,
  type Check,
  describeValue,
  invalidOption,
  listOf,
  oneOf,
  RowcastError,
  satisfying,
  shape,
} from '../../core/index.js';
import { parseFormula } from '../formula/index.js';
import { aFiniteNumber, aText, byType, shapeWithOneOf, textOr } from './feature-checks.js';
import { type Comparison, checkFormulaText, comparisonChecks, serialOf } from './operand.js';

const ERROR_LEVELS = ['stop', 'warning', 'information'] as const;
const MAX_LIST_LENGTH = 255;

interface ValidationMessages {
  /** Default: true. */
  allowBlank?: boolean;
  /** Shown while the cell is selected. */
  prompt?: string | { title?: string; text: string };
  /** Shown for a wrong entry, which only the level `'stop'` (the default) refuses. `false` lets it pass in silence. */
  error?: string | false | { title?: string; text?: string; level?: (typeof ERROR_LEVELS)[number] };
}

/** What people may type into cells. It does not test the values that are written. */
export type Validation = ValidationMessages &
  (
    | {
        type: 'list';
        /** The choices: without commas, and at most 255 characters in all. */
        values?: readonly (string | number)[];
        /** Or the cells that hold them: `'Lists!A1:A9'`, a table's column as `'Regions[Name]'`, a name or a formula. */
        source?: string;
        /** Default: true. */
        dropDown?: boolean;
      }
    | ({ type: 'integer' | 'decimal' | 'textLength' } & Comparison<number>)
    /** A `Date` counts by its UTC clock time; text is ISO, such as `'2024-03-10'`. */
    | ({ type: 'date' } & Comparison<Date | string>)
    /** Such as `'08:30'`. */
    | ({ type: 'time' } & Comparison<string>)
    /** Written for the range's top left cell. */
    | { type: 'formula'; formula: string }
    /** For a prompt alone. */
    | { type: 'any' }
  );

const MESSAGE = { title: aText(32), text: aText(255) };
const checkError = textOr(255, shape({ ...MESSAGE, level: oneOf(ERROR_LEVELS) }));
const MESSAGES: Record<keyof ValidationMessages, Check> = {
  allowBlank: aBoolean,
  prompt: textOr(255, shape(MESSAGE, ['text'])),
  error: (value, name) => value === false || checkError(value, name),
};

const checkChoices: Check = (value, name) => {
  listOf(textOr(Infinity, aFiniteNumber))(value, name);
  const choices = (value as (string | number)[]).map(String);
  const { length } = choices.join();
  const split = choices.find((choice) => choice.includes(','));
  if (length === 0) throw new RowcastError('INVALID_OPTION', `${name} needs at least one choice.`);
  if (split === undefined && length <= MAX_LIST_LENGTH) return;
  const fault = split
    ? `holds ${describeValue(split)}, which Excel would split at its comma`
    : `takes ${length} characters, and the most is ${MAX_LIST_LENGTH}`;
  throw new RowcastError('INVALID_OPTION', `${name} ${fault}. Write the choices to cells, and name those as source.`);
};

const checkSource: Check = (value, name) => {
  const root = parseFormula(checkFormulaText(value, name));
  const [first, last = first] = root.kind === 'operand' && root.token.kind === 'reference' ? root.token.ends : [];
  if (!first || (first.row ?? 0) === last.row || (first.column ?? 0) === last.column) return;
  invalidOption(name, 'cells in one row or one column', value);
};

const compared = (check: Check): Check => shapeWithOneOf(comparisonChecks(check), MESSAGES);

export const checkValidation: Check = byType({
  list: shapeWithOneOf({ values: checkChoices, source: checkSource }, { dropDown: aBoolean, ...MESSAGES }),
  integer: compared(satisfying('a whole number', Number.isInteger)),
  decimal: compared(aFiniteNumber),
  textLength: compared(
    satisfying('a whole number of at least 0', (value) => Number.isInteger(value) && Number(value) >= 0),
  ),
  date: compared(satisfying('a Date or an ISO date from 1900 to 9999', (value) => serialOf(value) >= 1)),
  time: compared(satisfying('a time of day such as "08:30"', (value) => serialOf(value) < 1)),
  formula: shape({ formula: checkFormulaText, ...MESSAGES }, ['formula']),
  any: shape(MESSAGES),
});
