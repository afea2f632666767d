import { word } from './words.js';

export const ROW_START = word('<row r="');
export const ROW_END = word('</row>');
export const CELL_START = word('<c r="');
export const STYLE = word(' s="');
export const SHARED = word(' t="s"><');
export const BOOLEAN = word(' t="b"><');
export const VALUE = word('><v>');
export const TYPED_VALUE = word('v>');
export const VALUE_END = word('</v></c>');
export const INLINE = [word(' t="inli'), word('neStr"><'), word('is>')];
export const INLINE_END = [word('</is></c'), word('>')];
export const QUOTE = 0x22;
/** Enough for any cell's tags, a number, and what the last word writes beyond its text. */
export const CELL_BYTES = 128;
