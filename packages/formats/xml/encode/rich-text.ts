import { mergeStyles, type ResolvedFont, type ResolvedStyle, type RichRun } from '../../../sheet/index.js';
import { attributeText, type Escape, HTML_NAMESPACE } from './element.js';

const TAGS: readonly [tag: string, applies: (font: ResolvedFont) => unknown][] = [
  ['Sub', (font) => font.script === 'subscript'],
  ['Sup', (font) => font.script === 'superscript'],
  ['U', (font) => font.underline],
  ['S', (font) => font.strike],
  ['I', (font) => font.italic],
  ['B', (font) => font.bold],
];

/** Tags can only add to the cell's font, and there is one for only one kind of underline. */
function losesEffect(font: ResolvedFont, cell: ResolvedFont): boolean {
  return (
    TAGS.some(([, applies]) => applies(cell) && !applies(font)) ||
    (font.underline !== cell.underline && font.underline !== 'single') ||
    Boolean(font.outline) !== Boolean(cell.outline) ||
    Boolean(font.shadow) !== Boolean(cell.shadow)
  );
}

/** A cell's `Data` element, with its runs in the HTML tags that the format borrows. */
export function richTextData(
  runs: readonly RichRun[],
  style: ResolvedStyle,
  escapeText: Escape,
): { xml: string; losesEffects: boolean } {
  let content = '';
  let losesEffects = false;
  for (const run of runs) {
    const font = mergeStyles({ font: style.font }, { font: run.font }).font ?? {};
    const attributes = { 'html:Face': font.name, 'html:Size': font.size, 'html:Color': font.color };
    let xml = `<Font${attributeText(attributes, escapeText)}>${escapeText(run.text)}</Font>`;
    for (const [tag, applies] of TAGS) if (applies(font)) xml = `<${tag}>${xml}</${tag}>`;
    content += xml;
    losesEffects ||= losesEffect(font, style.font ?? {});
  }
  return {
    xml: `<ss:Data ss:Type="String" xmlns="${HTML_NAMESPACE}">${content}</ss:Data>`,
    losesEffects,
  };
}
