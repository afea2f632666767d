import type { XmlTag } from '../../shared/index.js';

/** The column of a cell's `r` attribute: `otherwise` if it has none, and NaN if it is no address. */
export function columnOf(tag: XmlTag, otherwise: number): number {
  const index = tag.find('r');
  if (index < 0) return otherwise;
  const { bytes } = tag;
  const end = tag.valueEnds[index];
  let number = 0;
  let at = tag.valueStarts[index];
  for (; at < end && bytes[at] >= 65 && bytes[at] <= 90; at++) number = number * 26 + bytes[at] - 64;
  if (number > 0 && bytes[at] >= 49 && bytes[at] <= 57) return number - 1;
  const address = tag.valueAt(index).trim();
  const letters = /^\$?([a-z]+)\$?\d*$/i.exec(address)?.[1];
  if (!letters) return address === '' ? otherwise : Number.NaN;
  return [...letters].reduce((sum, letter) => sum * 26 + (letter.charCodeAt(0) & 31), 0) - 1;
}

/** The row of a cell's `r` attribute, if it has one. */
export function rowOf(tag: XmlTag): number | undefined {
  const digits = /\d+/.exec(tag.attribute('r') ?? '');
  return digits ? Number(digits[0]) - 1 : undefined;
}
