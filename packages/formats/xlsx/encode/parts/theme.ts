import { element, NAMESPACES, valued } from '../markup.js';

/** Office's colours from 2013 to 2022. Table styles and charts take theirs from the theme. */
const COLORS = {
  dk1: '000000',
  lt1: 'FFFFFF',
  dk2: '44546A',
  lt2: 'E7E6E6',
  accent1: '4472C4',
  accent2: 'ED7D31',
  accent3: 'A5A5A5',
  accent4: 'FFC000',
  accent5: '5B9BD5',
  accent6: '70AD47',
  hlink: '0563C1',
  folHlink: '954F72',
};

const PLAIN_FILL = '<a:solidFill><a:schemeClr val="phClr"/></a:solidFill>';

function fontsXml(name: string, typeface: string): string {
  return element(name, {}, element('a:latin', { typeface }), '<a:ea typeface=""/><a:cs typeface=""/>');
}

export function themeXml(): string {
  const colors = Object.entries(COLORS).map(([name, color]) => element(`a:${name}`, {}, valued('a:srgbClr', color)));
  const lines = [6350, 12_700, 19_050].map((w) => element('a:ln', { w }, PLAIN_FILL));
  const name = { name: 'Office' };
  return element(
    'a:theme',
    { 'xmlns:a': NAMESPACES.drawing, ...name },
    element(
      'a:themeElements',
      {},
      element('a:clrScheme', name, ...colors),
      element('a:fontScheme', name, fontsXml('a:majorFont', 'Calibri Light'), fontsXml('a:minorFont', 'Calibri')),
      // The schema asks for three of each.
      element(
        'a:fmtScheme',
        name,
        element('a:fillStyleLst', {}, PLAIN_FILL.repeat(3)),
        element('a:lnStyleLst', {}, ...lines),
        element('a:effectStyleLst', {}, '<a:effectStyle><a:effectLst/></a:effectStyle>'.repeat(3)),
        element('a:bgFillStyleLst', {}, PLAIN_FILL.repeat(3)),
      ),
    ),
  );
}
