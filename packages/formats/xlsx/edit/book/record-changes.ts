import type { Alignment, ResolvedFont, ResolvedStyle } from '../../../../sheet/index.js';
import { alignmentXml, borderXml, fontXml } from '../../encode/index.js';
import { XmlNode } from '../package/index.js';

const FONT_ORDER = 'b i strike condense extend outline shadow u vertAlign sz color name family charset scheme'.split(
  ' ',
);
const BORDER_ORDER = 'start end left right top bottom diagonal vertical horizontal'.split(' ');
const FORMAT_ORDER = ['alignment', 'protection', 'extLst'];

/** The elements that each field decides. A font's family and its place in the theme go with its name. */
const FONT_ELEMENTS: Record<keyof ResolvedFont, string[]> = {
  name: ['name', 'family', 'charset', 'scheme'],
  size: ['sz'],
  color: ['color'],
  bold: ['b'],
  italic: ['i'],
  underline: ['u'],
  strike: ['strike'],
  outline: ['outline'],
  shadow: ['shadow'],
  script: ['vertAlign'],
  family: ['family'],
  charset: ['charset'],
};

const ALIGNMENT_ATTRIBUTES: Record<keyof Alignment, string> = {
  horizontal: 'horizontal',
  vertical: 'vertical',
  wrap: 'wrapText',
  indent: 'indent',
  rotation: 'textRotation',
  shrink: 'shrinkToFit',
  justifyLastLine: 'justifyLastLine',
  readingOrder: 'readingOrder',
};

/** The keys that have a value. */
export function givenKeys<T extends object>(fields: T): (keyof T & string)[] {
  return (Object.keys(fields) as (keyof T & string)[]).filter((key) => fields[key] !== undefined);
}

export function changeFont(font: XmlNode, change: ResolvedFont): XmlNode {
  const wanted = XmlNode.parse(fontXml(change));
  for (const name of givenKeys(change).flatMap((key) => FONT_ELEMENTS[key]))
    font.replace(name, wanted.child(name), FONT_ORDER);
  return font;
}

export function changeBorder(border: XmlNode, change: NonNullable<ResolvedStyle['border']>): XmlNode {
  const wanted = XmlNode.parse(borderXml(change));
  for (const side of givenKeys(change)) {
    const name = side.startsWith('diagonal') ? 'diagonal' : side;
    if (name !== side) border.set({ [side]: wanted.get(side) });
    border.replace(name, wanted.child(name), BORDER_ORDER);
  }
  return border;
}

export function changeAlignment(format: XmlNode, change: Alignment): void {
  const wanted = XmlNode.parse(alignmentXml(change) || '<alignment/>');
  const alignment = format.set({ applyAlignment: true }).ensure('alignment', FORMAT_ORDER);
  for (const name of givenKeys(change).map((key) => ALIGNMENT_ATTRIBUTES[key]))
    alignment.set({ [name]: wanted.get(name) });
}

export function changeProtection(format: XmlNode, { locked, hidden }: ResolvedStyle): void {
  const protection = format.set({ applyProtection: true }).ensure('protection', FORMAT_ORDER);
  protection.set({ locked: locked ?? protection.get('locked'), hidden: hidden ?? protection.get('hidden') });
}
