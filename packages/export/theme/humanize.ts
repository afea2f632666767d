const ACRONYMS = new Set(
  'id uuid guid url uri ip api sku vat gst iban bic isbn ean upc gtin ssn ytd mtd mrr arr utc usd eur gbp chf jpy'.split(
    ' ',
  ),
);
const BETWEEN_WORDS =
  /[\s_]+|(?<=\p{L})[.-](?=\p{L})|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{Ll}{4})(?=\d)/u;

const capitalized = (text: string): string => text.replace(/^./u, (first) => first.toUpperCase());

export function wordsOf(name: string): string[] {
  return name.split(BETWEEN_WORDS).filter((word) => word !== '');
}

/** `total_paid` and `totalPaid` give `Total paid`. A name with spaces or signs in it was written for people, and gets at most a capital. */
export function humanize(name: string): string {
  if (!/^[\p{L}\p{M}\d_.-]+$/u.test(name) || !/\p{L}/u.test(name))
    return /^[\p{Ll} ]+$/u.test(name) ? capitalized(name) : name;
  // A name that is all in capitals is an abbreviation only if it is short.
  const keepsCapitals = name !== name.toUpperCase() || name.length <= 3;
  const words = wordsOf(name).map((word) => {
    const small = word.toLowerCase();
    if (small === 'ids') return 'IDs';
    const isAcronym = ACRONYMS.has(small) || (keepsCapitals && /^\p{Lu}[\p{Lu}\d]+$/u.test(word));
    return isAcronym ? word.toUpperCase() : small;
  });
  return capitalized(words.join(' '));
}
