import {
  aBoolean,
  aNumber,
  anInteger,
  aString,
  type Check,
  type Checks,
  invalidOption,
  isRecord,
  listOf,
  MAX_COLUMNS,
  MAX_ROWS,
  oneOf,
  RowcastError,
  shape,
} from '../../core/index.js';
import { parseRange } from '../references.js';
import { checkFont, shorthand } from '../style/index.js';
import { pageTextCode } from './page-text.js';
import { PAGE_FIELDS, PAPER_SIZES, type PageText, type PrintSettings } from './settings.js';

const MAX_PAGE_TEXT_LENGTH = 255;
const MAX_PAGE_BREAKS = 1023;

export const aRange: Check = (value, name) => {
  if (typeof value !== 'string') invalidOption(name, 'a range such as "A1:C3"', value);
  parseRange(value);
};

function aSpan(pattern: RegExp, wanted: string): Check {
  return (value, name) => {
    if (typeof value !== 'string' || !pattern.test(value)) invalidOption(name, wanted, value);
    parseRange(value);
  };
}

const checkFieldPart = shape({ field: oneOf(PAGE_FIELDS), font: checkFont }, ['field']);
const checkTextPart = shape({ text: aString, font: checkFont }, ['text']);
const checkPart = shorthand(aString, (value, name) =>
  (isRecord(value) && 'field' in value ? checkFieldPart : checkTextPart)(value, name),
);
const checkSection: Check = (value, name) => (Array.isArray(value) ? listOf(checkPart) : checkPart)(value, name);
const checkSections = shorthand(aString, shape({ left: checkSection, center: checkSection, right: checkSection }));

const checkPageText: Check = (value, name) => {
  checkSections(value, name);
  const { length } = pageTextCode(value as string | PageText);
  if (length <= MAX_PAGE_TEXT_LENGTH) return;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `${name} takes ${length} characters with its codes, and the most is ${MAX_PAGE_TEXT_LENGTH}. Shorten it, or use fewer fonts.`,
  );
};

function pageBreaks(limit: number): Check {
  return (value, name) => {
    listOf(anInteger(1, limit - 1))(value, name);
    const { length } = value as number[];
    if (length <= MAX_PAGE_BREAKS) return;
    throw new RowcastError(
      'LIMIT_EXCEEDED',
      `${name} has ${length} page breaks, and the most is ${MAX_PAGE_BREAKS}. Split the sheet.`,
    );
  };
}

const inches = aNumber(0, 48);
const pages = anInteger(0, 32_767);

const PRINT_CHECKS: Checks<PrintSettings> = {
  orientation: oneOf(['portrait', 'landscape']),
  paper: shorthand(oneOf(Object.keys(PAPER_SIZES)), anInteger(1, 118)),
  margins: shape({ top: inches, right: inches, bottom: inches, left: inches, header: inches, footer: inches }),
  centerHorizontally: aBoolean,
  centerVertically: aBoolean,
  header: checkPageText,
  footer: checkPageText,
  repeatRows: aSpan(/^\$?\d+:\$?\d+$/, 'rows such as "1:1" or "1:3"'),
  repeatColumns: aSpan(/^\$?[a-z]+:\$?[a-z]+$/i, 'columns such as "A:A" or "A:C"'),
  gridlines: aBoolean,
  headings: aBoolean,
  area: aRange,
  pageOrder: oneOf(['downThenOver', 'overThenDown']),
  fitToPages: shape({ wide: pages, tall: pages }),
  scale: anInteger(10, 400),
  firstPageNumber: anInteger(0, 32_767),
  rowBreaks: pageBreaks(MAX_ROWS),
  columnBreaks: pageBreaks(MAX_COLUMNS),
};

export const checkPrint: Check = (value, name) => {
  shape(PRINT_CHECKS)(value, name);
  const { scale, fitToPages } = value as PrintSettings;
  if (scale === undefined || fitToPages === undefined) return;
  throw new RowcastError(
    'INVALID_OPTION',
    `${name} has both scale and fitToPages. Excel uses one: leave the other out.`,
  );
};
