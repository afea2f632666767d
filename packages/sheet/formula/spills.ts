import { toStoredFormula } from './stored.js';

/** The functions that exist to give an array. `ANCHORARRAY` is how a file spells `A1#`. */
const ARRAY_FUNCTIONS = [
  'ANCHORARRAY BYCOL BYROW CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER GROUPBY HSTACK MAKEARRAY MAP PIVOTBY RANDARRAY',
  'REDUCE SCAN SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRIMRANGE UNIQUE VSTACK WRAPCOLS WRAPROWS',
]
  .join(' ')
  .replaceAll(' ', '|');
const CALL = new RegExp(`_xlfn\\.(?:_xlws\\.)?(?:${ARRAY_FUNCTIONS})\\(`, 'i');
const MENTION = new RegExp(`#|(?:${ARRAY_FUNCTIONS})\\(`, 'i');

/** Whether a stored formula needs the mark of a dynamic array. Without it Excel adds an `@`, and shows one value. */
export const spills = (stored: string): boolean => CALL.test(stored);

/** The same for a formula as it was given. Most need not be converted to tell. */
export const wouldSpill = (text: string): boolean => MENTION.test(text) && spills(toStoredFormula(text));
