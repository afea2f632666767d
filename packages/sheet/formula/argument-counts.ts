import { functionNamed } from './functions.js';

const MAX_ARGUMENTS = 255;

/** `step` is 2 where further arguments come in pairs. */
export interface ArgumentCounts {
  least: number;
  most: number;
  step: number;
}

const between = (least: number, most = MAX_ARGUMENTS): ArgumentCounts => ({ least, most, step: 1 });
const pairsFrom = (least: number): ArgumentCounts => ({ least, most: MAX_ARGUMENTS, step: 2 });

/** The commonest of the functions that XLS's own table lacks. */
const LATER: Readonly<Record<string, ArgumentCounts>> = {
  AVERAGEIF: between(2, 3),
  AVERAGEIFS: pairsFrom(3),
  CONCAT: between(1),
  COUNTIFS: pairsFrom(2),
  DAYS: between(2, 2),
  EDATE: between(2, 2),
  EOMONTH: between(2, 2),
  FILTER: between(2, 3),
  IFERROR: between(2, 2),
  IFNA: between(2, 2),
  IFS: pairsFrom(2),
  LET: pairsFrom(3),
  MAXIFS: pairsFrom(3),
  MINIFS: pairsFrom(3),
  SEQUENCE: between(1, 4),
  SORT: between(1, 4),
  SUMIFS: pairsFrom(3),
  SWITCH: between(3),
  TEXTJOIN: between(3),
  UNIQUE: between(1, 3),
  XLOOKUP: between(3, 6),
  XMATCH: between(2, 4),
};

/** How many arguments a function takes in XLSX. One that is not known may have any number that a file holds. */
export function argumentCounts(name: string): ArgumentCounts {
  const known = functionNamed(name);
  if (!known) return LATER[name.toUpperCase()] ?? between(0);
  return between(known.minArguments, known.maxArguments === 30 ? MAX_ARGUMENTS : known.maxArguments);
}
