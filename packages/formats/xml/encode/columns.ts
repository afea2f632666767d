import { MAX_COLUMN_PIXELS } from '../../../core/index.js';
import { type ColumnLayout, POINTS_PER_PIXEL } from '../../../sheet/index.js';
import { type Attributes, attributeText, type Element, element } from './element.js';
import { styleName } from './styles.js';

function columnAttributes({ style, hidden, pixels, fitted }: ColumnLayout): Attributes {
  return {
    'ss:StyleID': style ? styleName(style) : undefined,
    'ss:Hidden': hidden || pixels === 0,
    'ss:AutoFitWidth': pixels !== undefined && !fitted && 0,
    'ss:Width': pixels ? Math.min(pixels, MAX_COLUMN_PIXELS) * POINTS_PER_PIXEL : undefined,
  };
}

/** One element for each run of equal columns. */
export function columnElements(columns: readonly (ColumnLayout | undefined)[]): Element[] {
  const attributes = Array.from(columns, (layout) => columnAttributes(layout ?? {}));
  const texts = attributes.map((own) => attributeText(own));
  const elements: Element[] = [];
  for (let first = 0, last = 0; first < texts.length; first = ++last) {
    while (texts[last + 1] === texts[first]) last++;
    if (texts[first] === '') continue;
    elements.push(
      element('Column', { 'ss:Index': first + 1, ...attributes[first], 'ss:Span': last > first && last - first }),
    );
  }
  return elements;
}
