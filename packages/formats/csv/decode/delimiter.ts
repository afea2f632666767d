import { loadPackage } from '../../../core/index.js';
import { type Layout, parserOptions } from './records.js';

/** Where two fit equally well, the one that is rarer in ordinary text is the delimiter. */
const CANDIDATES = ['\t', ';', ',', '|'];
const SAMPLE_RECORDS = 200;
const DECIMAL_COMMA = /^-?(?:\d{1,3}(?:\.\d{3})+|\d+)(?:,\d+)?$/;

/** The share of records that have the commonest number of fields, where that is more than one. */
function fitOf(records: readonly string[][]): number {
  const counts = new Map<number, number>();
  for (const { length } of records) counts.set(length, (counts.get(length) ?? 0) + 1);
  const best = Math.max(0, ...Array.from(counts, ([length, count]) => (length > 1 ? count : 0)));
  // A quote that is left at a field's edge shows that the real delimiter was another.
  const strays = records.filter((record) =>
    record.some((field) => /^"|"$/.test(field) && /"[\t;,|]|[\t;,|]"/.test(field)),
  );
  return best * 2 < (counts.get(1) ?? 0) && best < 2 ? 0 : (best - strays.length / 2) / records.length;
}

/** `sample` is the start of the file. */
export async function chooseLayout(sample: string, given: string | undefined): Promise<Layout> {
  const declared = /^"?sep=(.)"?[\t;,]*(?:[\r\n]|$)/i.exec(sample)?.[1];
  const { parse } = await loadPackage('csv-parse', () => import('csv-parse/sync'));
  const split = (layout: Layout): string[][] =>
    (
      parse(sample, { ...parserOptions(layout), skip_records_with_error: true, to: SAMPLE_RECORDS }) as string[][]
    ).filter((record) => record.some((field) => field.trim() !== ''));
  const layoutOf = (delimiter: string): Layout => ({ delimiter, spaced: false, declared: declared !== undefined });
  let delimiter = given ?? declared;
  if (delimiter === undefined) {
    const fits = CANDIDATES.map((candidate) => fitOf(split(layoutOf(candidate))));
    const best = Math.max(...fits);
    delimiter = best > 0 ? CANDIDATES[fits.indexOf(best)] : ',';
    // One heading over numbers with decimal commas is one column.
    const [heading, ...lines] = sample.split(/[\r\n]+/, SAMPLE_RECORDS).filter(Boolean);
    const numbers = lines.length > 0 && lines.every((line) => DECIMAL_COMMA.test(line));
    if (delimiter === ',' && numbers && !heading.includes(',')) delimiter = ';';
  }
  const layout = layoutOf(delimiter);
  const [first, second = []] = split(layout).filter((record) => record.length > 1);
  const later = [...(first ?? []).slice(1), ...second.slice(1)].filter((field) => field !== '');
  return { ...layout, spaced: later.length > 0 && later.every((field) => field.startsWith(' ')) };
}
