const ACRONYMS = new Set(
  'id uuid guid url uri ip api sku vat gst iban bic isbn ean upc gtin ssn ytd mtd mrr arr utc usd eur gbp chf jpy'.split(
    ' ',
  ),
);
const BETWEEN_WORDS =
  /[\s_]+|(?<=\p{L})[.-](?=\p{L})|(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})|(?<=\p{Ll}{4})(?=\d)/u;

export function wordsOf(name: string): string[] {
  return name.split(BETWEEN_WORDS).filter((word) => word !== '');
}

/** `total_paid` and `totalPaid` give `Total paid`. A name with spaces or signs in it was written for people, and stays. */
export function humanize(name: string): string {
  if (!/^[\p{L}\p{M}\d_.-]+$/u.test(name) || !/\p{L}/u.test(name)) return name;
  const hasSmallLetters = name !== name.toUpperCase();
  const words = wordsOf(name).map((word) => {
    const small = word.toLowerCase();
    if (small === 'ids') return 'IDs';
    const isAcronym = ACRONYMS.has(small) || (hasSmallLetters && /^\p{Lu}[\p{Lu}\d]+$/u.test(word));
    return isAcronym ? word.toUpperCase() : small;
  });
  return words.join(' ').replace(/^./u, (first) => first.toUpperCase());
}
