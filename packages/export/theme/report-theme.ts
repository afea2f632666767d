import type { Style } from '../../sheet/index.js';
import { wordsOf } from './humanize.js';

const INK = '#1F4E79';

/** The look of `theme: 'report'`. It is all in the cells, since only Excel draws table styles. */
export const REPORT_LOOK = {
  title: { font: { color: INK } },
  header: { fill: INK, font: { color: 'white' } },
  group: { fill: '#DDE8F3', font: { color: INK } },
  cell: { border: { bottom: { style: 'thin', color: '#D9E1EA' } } },
  total: { fill: '#DDE8F3', border: { top: { style: 'thin', color: INK }, bottom: { style: 'thin', color: INK } } },
} as const satisfies Record<string, Style>;

/** The last word of a name such as `order_no`, `zip` or `createdBy`. */
const LABEL =
  /^(?:\w*id|ids|no|nr|num|number|code|zip|postcode|plz|year|yr|month|week|day|date|quarter|period|phone|fax|key|pk|fk|pin|sku|ean|upc|gtin|isbn|ref|reference|version|port|account|by)$/;
const COUNTED =
  /^(?:count|total|sum|amount|quantity|qty|paid|unpaid|prepaid|bid|per|of|price|cost|revenue|sales|balance)$/;
const PER_PERIOD = / (?:per \S+|(?:by|last|this|next) (?:year|quarter|month|week|day|period)|to date)$/;
const YEARS = { first: 1900, last: 2100 };

/** Whether a column's numbers are amounts or counts, and not ids, years or codes. */
export function isQuantity(
  { name }: { name: string },
  { most, spelled, smallest, largest }: Record<'most' | 'spelled' | 'smallest' | 'largest', number>,
): boolean {
  const words = wordsOf(name).map((word) => word.toLowerCase());
  const last = words.findLast((word) => !/^\d+$/.test(word)) ?? '';
  if (most > 0 || spelled > 0 || COUNTED.test(last) || PER_PERIOD.test(words.join(' '))) return true;
  const isYear = words.includes('year') && largest <= YEARS.last;
  if (LABEL.test(last) || words[0] === 'id' || words[0] === 'date' || isYear) return false;
  const holdsYears = smallest >= YEARS.first && largest <= YEARS.last;
  return !holdsYears || words.some((word) => COUNTED.test(word));
}
