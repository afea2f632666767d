import { type Color, resolveColor } from '../../../../sheet/index.js';
import { escapeXml } from '../../../shared/index.js';
import { element, valued } from '../markup.js';

const ACCENTS = 6;
/** Once the theme's accents are used up, they come again darker, then lighter. */
const SHADES = ['', '<a:lumMod val="60000"/>', '<a:lumMod val="60000"/><a:lumOff val="40000"/>'];

export const solidFill = (color: Color): string =>
  element('a:solidFill', {}, valued('a:srgbClr', resolveColor(color).slice(1)));

export function accentFill(index: number): string {
  const shade = SHADES[Math.floor(index / ACCENTS) % SHADES.length];
  return element('a:solidFill', {}, element('a:schemeClr', { val: `accent${(index % ACCENTS) + 1}` }, shade));
}

export const lineXml = (points: number, fill: string): string =>
  element('a:ln', { w: points * 12_700, cap: 'rnd' }, fill);
export const shapeXml = (...properties: string[]): string => element('c:spPr', {}, ...properties);

export const NO_LINE = '<a:ln><a:noFill/></a:ln>';
export const faintLine = (): string => lineXml(0.75, solidFill('#D9D9D9'));

export function titleXml(text: string | undefined, points: number, upright = false): string {
  if (!text) return '';
  const look = (name: string): string => element(name, { sz: points * 100, b: false }, solidFill('#404040'));
  const paragraphs = text.split(/\r?\n/).map((line) => {
    const run = element('a:r', {}, look('a:rPr'), element('a:t', {}, escapeXml(line)));
    return element('a:p', {}, element('a:pPr', {}, look('a:defRPr')), run);
  });
  const body = element('a:bodyPr', upright ? { rot: -5_400_000, vert: 'horz' } : {});
  return element(
    'c:title',
    {},
    element('c:tx', {}, element('c:rich', {}, body, ...paragraphs)),
    valued('c:overlay', false),
  );
}
