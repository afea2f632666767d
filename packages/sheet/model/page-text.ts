import { type ResolvedFont, resolveFont } from '../style/index.js';
import type { PAGE_FIELDS, PagePart, PageText } from './settings.js';

// The codes are those of ECMA-376 part 1, 18.3.1.39.
export const FIELD_CODES: Readonly<Record<(typeof PAGE_FIELDS)[number], string>> = {
  page: '&P',
  pages: '&N',
  date: '&D',
  time: '&T',
  file: '&F',
  path: '&Z',
  sheet: '&A',
};

/** Each of these codes turns its effect on if it is off, and off if it is on. */
const SWITCHES: Readonly<Record<string, (font: ResolvedFont) => boolean>> = {
  '&U': (font) => font.underline?.startsWith('single') === true,
  '&E': (font) => font.underline?.startsWith('double') === true,
  '&S': (font) => font.strike === true,
  '&O': (font) => font.outline === true,
  '&H': (font) => font.shadow === true,
  '&X': (font) => font.script === 'superscript',
  '&Y': (font) => font.script === 'subscript',
};

function faceCode({ name = '-', bold, italic }: ResolvedFont): string {
  const weight = [bold && 'Bold', italic && 'Italic'].filter(Boolean).join(' ') || 'Regular';
  return `&"${name.replace(/[",]/g, '')},${weight}"`;
}

function fontChange(from: ResolvedFont, to: ResolvedFont): string {
  const size = from.size === to.size ? '' : `&${Math.round(to.size ?? 11)}`;
  // The face follows every size, so that text which starts with a digit does not become part of the size.
  const face =
    size || faceCode(from) !== faceCode(to) ? faceCode({ ...to, name: to.name ?? (from.name && 'Calibri') }) : '';
  const color = from.color === to.color ? '' : `&K${(to.color ?? '#000000').slice(1)}`;
  const switches = Object.entries(SWITCHES);
  const off = switches.filter(([, has]) => has(from) && !has(to));
  const on = switches.filter(([, has]) => has(to) && !has(from));
  return size + face + color + [...off, ...on].map(([code]) => code).join('');
}

function sectionCode(start: string, parts: PagePart | readonly PagePart[] = []): string {
  let code = '';
  let current: ResolvedFont = {};
  for (const given of [parts].flat()) {
    const part = typeof given === 'string' ? { text: given } : given;
    const font = resolveFont(part.font ?? {});
    code += fontChange(current, font) + ('field' in part ? FIELD_CODES[part.field] : part.text.replaceAll('&', '&&'));
    current = font;
  }
  return code && start + code;
}

/** A printed header or footer in Excel's own notation, such as `&LReport&RPage &P`. */
export function pageTextCode(text: string | PageText): string {
  const { left, center, right }: PageText = typeof text === 'string' ? { center: text } : text;
  return sectionCode('&L', left) + sectionCode('&C', center) + sectionCode('&R', right);
}
