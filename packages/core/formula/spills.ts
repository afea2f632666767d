/** The functions that exist to give an array. `ANCHORARRAY` is how a file spells `A1#`. */
const ARRAY_FUNCTIONS = [
  'ANCHORARRAY BYCOL BYROW CHOOSECOLS CHOOSEROWS DROP EXPAND FILTER GROUPBY HSTACK MAKEARRAY MAP PIVOTBY RANDARRAY',
  'REDUCE SCAN SEQUENCE SORT SORTBY TAKE TEXTSPLIT TOCOL TOROW TRIMRANGE UNIQUE VSTACK WRAPCOLS WRAPROWS',
].join(' ');
const CALL = new RegExp(`_xlfn\\.(?:_xlws\\.)?(?:${ARRAY_FUNCTIONS.replaceAll(' ', '|')})\\(`, 'i');

/** Whether a stored formula needs the mark of a dynamic array. Without it Excel adds an `@`, and shows one value. */
export const spills = (stored: string): boolean => CALL.test(stored);
