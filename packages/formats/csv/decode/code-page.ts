import { loadCharset, loadDecoder } from '../../shared/index.js';
import { CODE_PAGES, type CodePage } from './code-page-letters.js';

// Each code page is charged, in bits, for how surprising its reading of the bytes is, and the cheapest wins.
// Detectors that count a language's trigrams need sentences, which a short table of names does not have.

const UNDEFINED = /[\ufffd\x80-\x9f\p{Co}]/u;
const USUAL_SYMBOL = /[€£°’‘“”„«»–—…§©®™²³µ½×·\u00a0¿¡ºª№،؟]/;
const INSIDE_WORD = /[’–—·\u00a0]/;
const KANA_OR_PUNCTUATION = /[\u3000-\u30ff，：（）]/;
const LETTER = /[\p{L}\p{M}]/u;
const ASCII_LETTER = /[a-z]/i;
const VOWEL = /^[aeiouy]/i;

function isVowel(letter: string): boolean {
  return VOWEL.test(letter.normalize('NFD')) || /[æøœı]/i.test(letter);
}

function symbolCost(character: string, before: string, after: string): number {
  const touching = Number(LETTER.test(before)) + Number(LETTER.test(after));
  if (!USUAL_SYMBOL.test(character)) return 14 + touching * 2;
  return touching === 2 && !INSIDE_WORD.test(character) ? 16 : 7;
}

function letterCost({ script }: CodePage, letters: string, character: string, before: string, after: string): number {
  const small = character === 'İ' ? character : character.toLowerCase();
  const rank = letters.indexOf(small);
  const capital = /\p{Lu}/u.test(character);
  let cost = rank < 0 ? 13 : script === 'latin' ? 2 + Math.log2(rank + 1) : 3.3 + (rank / letters.length) * 4.5;
  if (capital)
    cost += /\p{Ll}/u.test(before)
      ? 8
      : /\p{Lu}/u.test(before) && /\p{Ll}/u.test(after)
        ? 6
        : /\p{Lu}/u.test(before)
          ? 0.1
          : 0.7;
  else if (/\p{Ll}/u.test(character) && /[A-Z]/.test(after)) cost += 6;
  const inAscii = ASCII_LETTER.test(before) || ASCII_LETTER.test(after);
  const starts = !LETTER.test(before);
  const alone = starts && !LETTER.test(after);
  // No word starts with a combining mark, and in a table few start with a small letter.
  if (script === 'alphabet' && starts)
    cost += /\p{M}/u.test(character) ? 8 : alone ? 4 : /\p{Ll}/u.test(character) ? 1.5 : 0;
  // Greek and Hebrew have letters that only end a word.
  if (script === 'alphabet')
    return cost + (inAscii ? 8 : 0) + (/[ςךםןףץة]/.test(character) && LETTER.test(after) ? 8 : 0);
  if (!inAscii && !(alone && /[àèéåíá]/.test(small))) cost += 4;
  if (before > '\x7f' && LETTER.test(before)) cost += 2;
  // Vowels and consonants tend to take turns, which tells `è` from `č`.
  for (const neighbour of [before, after])
    if (LETTER.test(neighbour) && isVowel(neighbour) === isVowel(small)) cost += 1;
  return cost;
}

function ideographCost(
  { name, everyday = [0, 0] }: CodePage,
  common: string,
  character: string,
  bytes: Buffer,
): number {
  if (common.includes(character)) return 8;
  const japanese = name === 'shift_jis' || name === 'euc-jp';
  if (KANA_OR_PUNCTUATION.test(character)) return japanese || !LETTER.test(character) ? 7 : 16;
  if (japanese && /[\uff66-\uff9f]/.test(character)) return 7.5;
  const basic = bytes.length === 2 && (bytes[1] > 0xa0 || name === 'shift_jis' || name === 'big5');
  if (basic && bytes[0] >= everyday[0] && bytes[0] <= everyday[1]) return 12.5;
  return /[\uff01-\uff5e]/.test(character) ? 11 : 19;
}

/** How often each character outside ASCII stands between each pair of neighbours. */
function countContexts(text: string): Map<string, number> {
  const counts = new Map<string, number>();
  const padded = ` ${text} `;
  for (const { index } of padded.matchAll(/[\x80-\uffff]/g)) {
    const context = padded.slice(index - 1, index + 2);
    counts.set(context, (counts.get(context) ?? 0) + 1);
  }
  return counts;
}

async function costOf(page: CodePage, sample: Buffer): Promise<number> {
  const contexts = countContexts((await loadDecoder(page.name))().write(sample));
  const { encode } = await loadCharset(page.name);
  const costs = page.languages.map((letters) => {
    let sum = 0;
    for (const [context, count] of contexts) {
      const [before, character, after] = context.split('');
      let cost: number;
      if (UNDEFINED.test(character)) cost = 100;
      else if (page.script === 'ideographs') {
        const inAscii = Number(ASCII_LETTER.test(before)) + Number(ASCII_LETTER.test(after));
        cost = ideographCost(page, letters, character, encode(Buffer.from(character))) + inAscii * 4;
      } else if (LETTER.test(character) && !USUAL_SYMBOL.test(character)) {
        cost = letterCost(page, letters, character, before, after);
        // A list of names mixes languages, so another's letter is less of a surprise than one that none has.
        const small = character.toLowerCase();
        if (!letters.includes(small) && page.languages.some((other) => other.includes(small))) cost -= 5;
      } else cost = symbolCost(character, before, after);
      sum += cost * count;
    }
    return sum;
  });
  return page.rarity + Math.min(...costs);
}

/** The code page in which some lines read most like a language. */
export async function guessCodePage(sample: Buffer): Promise<string> {
  let best = { name: CODE_PAGES[0].name, cost: Infinity };
  for (const page of CODE_PAGES) {
    const cost = await costOf(page, sample);
    if (cost < best.cost) best = { name: page.name, cost };
  }
  return best.name;
}
