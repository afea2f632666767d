import type { ChartOptions } from '../../../../sheet/index.js';
import { element, optional, valued, xstringContent } from '../markup.js';
import { categoriesXml, nameCellXml, valuesXml } from './chart-caches.js';
import type { Series } from './chart-data.js';
import { accentFill, lineXml, NO_LINE, shapeXml, solidFill } from './chart-look.js';

/** Slices beyond these take the colours that the viewer picks. */
const COLORED_SLICES = 18;

function nameXml({ name, nameCell }: Series): string {
  return optional(
    'c:tx',
    {},
    nameCell ? nameCellXml(nameCell, name) : name && element('c:v', {}, xstringContent(name)),
  );
}

function labelsXml({ type, dataLabels }: ChartOptions): string {
  if (!dataLabels) return '';
  const pie = type === 'pie';
  const shown = { LegendKey: false, Val: !pie, CatName: false, SerName: false, Percent: pie, BubbleSize: false };
  const above = (type === 'line' || type === 'scatter') && valued('c:dLblPos', 't');
  return element('c:dLbls', {}, above, ...Object.entries(shown).map(([what, on]) => valued(`c:show${what}`, on)));
}

function fillAt({ colors }: ChartOptions, index: number): string {
  return colors?.length ? solidFill(colors[index % colors.length]) : accentFill(index);
}

function lookXml(chart: ChartOptions, fill: string, points: number): string {
  switch (chart.type) {
    case 'column':
    case 'bar':
      return shapeXml(fill) + valued('c:invertIfNegative', false);
    case 'line':
      return shapeXml(lineXml(2.25, fill)) + element('c:marker', {}, valued('c:symbol', 'none'));
    case 'scatter': {
      const dot = valued('c:symbol', 'circle') + valued('c:size', 6) + shapeXml(fill, NO_LINE);
      // LibreOffice takes the colour of the dots from the series' own fill.
      return shapeXml(fill, NO_LINE) + element('c:marker', {}, dot);
    }
    case 'pie': {
      const edge = lineXml(1.5, solidFill('white'));
      const slice = (index: number): string =>
        element('c:dPt', {}, valued('c:idx', index), shapeXml(fillAt(chart, index), edge));
      const count = Math.min(points, Math.max(COLORED_SLICES, chart.colors?.length ?? 0));
      return Array.from({ length: count }, (_, index) => slice(index)).join('');
    }
  }
}

export function seriesXml(chart: ChartOptions, series: Series, index: number, visibleOnly: boolean): string {
  const { values, categories } = series;
  const scatter = chart.type === 'scatter';
  return element(
    'c:ser',
    {},
    valued('c:idx', index),
    valued('c:order', index),
    nameXml(series),
    lookXml(chart, series.color ? solidFill(series.color) : fillAt(chart, index), series.points),
    labelsXml(chart),
    categories && element(scatter ? 'c:xVal' : 'c:cat', {}, categoriesXml(categories, values, visibleOnly)),
    element(scatter ? 'c:yVal' : 'c:val', {}, valuesXml(values, visibleOnly)),
    (scatter || chart.type === 'line') && valued('c:smooth', false),
  );
}
