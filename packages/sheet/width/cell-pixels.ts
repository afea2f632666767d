import { MAX_COLUMN_PIXELS } from '../../core/index.js';
import type { Font, ResolvedStyle, RichRun } from '../style/index.js';
import { displayText } from './display.js';
import { linePixels } from './glyphs.js';
import { PADDING_PIXELS } from './units.js';

/** Estimates against Calibri, on the wide side. They cover digits, so that a number never shows as ####. */
const FAMILY_FACTORS: readonly (readonly [RegExp, number])[] = [
  [/^(?:calibri|carlito)/i, 1],
  [/narrow|condensed/i, 1.02],
  [/^(?:times|liberation serif|garamond)/i, 1.08],
  [/^(?:arial$|helvetica|liberation sans|aptos|cambria|segoe|tahoma|trebuchet)/i, 1.18],
  [/courier|consolas|mono|console|menlo/i, 1.55],
  [/black|verdana|dejavu/i, 1.42],
];
const OTHER_FAMILY_FACTOR = 1.3;
const MONOSPACE = /courier|consolas|mono|console|menlo/i;
/** A character of the widest common monospaced fonts, at 11 points. */
const MONOSPACE_PIXELS = 9;
const BOLD_FACTOR = 1.05;
const ITALIC_OVERHANG = 2;
const INDENT_PIXELS = 9;
const LINE_HEIGHT_PIXELS = 20;

/** Excel shows these two built-in formats as the system's short date, which has ten characters in most countries. */
const SYSTEM_FORMATS = new Map([
  ['mm-dd-yy', 'dd/mm/yyyy'],
  ['m/d/yyyy', 'dd/mm/yyyy'],
  ['m/d/yyyy h:mm', 'dd/mm/yyyy hh:mm'],
]);

function emphasized(pixels: number, font: Font): number {
  return pixels * ((font.size ?? 11) / 11) * (font.bold ? BOLD_FACTOR : 1) + (font.italic ? ITALIC_OVERHANG : 0);
}

/** Scales a width in Calibri 11 to a font. */
function scaled(pixels: number, font: Font | undefined): number {
  if (!font) return pixels;
  const { name } = font;
  const family = name ? (FAMILY_FACTORS.find(([pattern]) => pattern.test(name))?.[1] ?? OTHER_FAMILY_FACTOR) : 1;
  return emphasized(pixels * family, font);
}

function fontPixels(text: string, font: Font | undefined): number {
  if (!font?.name || !MONOSPACE.test(font.name)) return scaled(linePixels(text), font);
  // Every ASCII character is as wide as a digit there.
  return emphasized((linePixels(text.replace(/[ -~]/g, '0')) * MONOSPACE_PIXELS) / linePixels('0'), font);
}

function richPixels(runs: readonly RichRun[], font: Font | undefined): number {
  let widest = 0;
  let line = 0;
  for (const run of runs) {
    for (const [index, piece] of run.text.split('\n').entries()) {
      line = (index === 0 ? line : 0) + fontPixels(piece, { ...font, ...run.font });
      widest = Math.max(widest, line);
    }
  }
  return widest;
}

function padded(pixels: number, { alignment, font }: ResolvedStyle): number {
  let across = pixels;
  if (alignment?.rotation) {
    const height = (LINE_HEIGHT_PIXELS * (font?.size ?? 11)) / 11;
    const angle = alignment.rotation === 'stacked' ? Math.PI / 2 : (Math.abs(alignment.rotation) * Math.PI) / 180;
    across = pixels * Math.cos(angle) + height * Math.sin(angle);
  }
  return Math.min(MAX_COLUMN_PIXELS, Math.ceil(across) + (alignment?.indent ?? 0) * INDENT_PIXELS + PADDING_PIXELS);
}

/** The width in pixels, padding included, of a column that just fits the text. */
export function textPixels(text: string, font?: Font): number {
  return Math.min(MAX_COLUMN_PIXELS, Math.ceil(fontPixels(text, font)) + PADDING_PIXELS);
}

/** The column width for text that `linePixels` has measured, in a style. */
export function measuredPixels(pixels: number, style: ResolvedStyle): number {
  return padded(scaled(pixels, style.font), style);
}

/** The column width that just fits a value as its style shows it. Dates are serials. */
export function cellPixels(value: string | number | boolean | readonly RichRun[], style: ResolvedStyle): number {
  if (typeof value === 'object') return padded(richPixels(value, style.font), style);
  const code = style.numberFormat ?? 'General';
  const asItIs = typeof value === 'string' && !code.includes('@');
  return padded(fontPixels(asItIs ? value : displayText(value, SYSTEM_FORMATS.get(code) ?? code), style.font), style);
}
