import type { ChartOptions } from '../../../../sheet/index.js';
import { element, NAMESPACES, valued } from '../markup.js';
import { AXIS_IDS, axesXml } from './chart-axes.js';
import { formatOf, isOutOfSight } from './chart-caches.js';
import type { Series } from './chart-data.js';
import { faintLine, shapeXml, solidFill, titleXml } from './chart-look.js';
import { seriesXml } from './chart-series.js';

// Readers disagree on what a missing flag means, so flags are always spelled out.

function plotXml(chart: ChartOptions, series: readonly Series[], visibleOnly: boolean): string {
  const { type, stacked } = chart;
  const content =
    valued('c:varyColors', type === 'pie') +
    series.map((one, index) => seriesXml(chart, one, index, visibleOnly)).join('');
  const grouping = (plain: string): string =>
    valued('c:grouping', stacked === 'percent' ? 'percentStacked' : stacked ? 'stacked' : plain);
  switch (type) {
    case 'column':
    case 'bar': {
      const direction = valued('c:barDir', type === 'bar' ? 'bar' : 'col');
      const spacing = valued('c:gapWidth', 80) + valued('c:overlap', stacked ? 100 : 0);
      return element('c:barChart', {}, direction, grouping('clustered'), content, spacing, AXIS_IDS);
    }
    case 'line':
      return element('c:lineChart', {}, grouping('standard'), content, valued('c:marker', true), AXIS_IDS);
    case 'scatter':
      return element('c:scatterChart', {}, valued('c:scatterStyle', 'lineMarker'), content, AXIS_IDS);
    case 'pie':
      return element('c:pieChart', {}, content, valued('c:firstSliceAng', 0));
  }
}

function legendXml({ type, series, legend = type === 'pie' || series.length > 1 }: ChartOptions): string {
  if (!legend) return '';
  const side = legend !== true ? legend : type === 'pie' ? 'right' : 'bottom';
  return element('c:legend', {}, valued('c:legendPos', side[0]), valued('c:overlay', false));
}

export function chartXml(chart: ChartOptions, series: readonly Series[]): string {
  // A chart follows a filter by leaving out hidden cells. Where its data is hidden from the start, it is meant to show.
  const visibleOnly = !series.some(
    ({ values, categories }) => isOutOfSight(values) || (categories && isOutOfSight(categories)),
  );
  const axes = axesXml(chart, { x: formatOf(series[0].categories), y: formatOf(series[0].values) });
  return element(
    'c:chartSpace',
    { 'xmlns:c': NAMESPACES.chart, 'xmlns:a': NAMESPACES.drawing },
    valued('c:roundedCorners', false),
    element(
      'c:chart',
      {},
      titleXml(chart.title, 14),
      valued('c:autoTitleDeleted', !chart.title),
      element('c:plotArea', {}, '<c:layout/>', plotXml(chart, series, visibleOnly), axes, shapeXml('<a:noFill/>')),
      legendXml(chart),
      valued('c:plotVisOnly', visibleOnly),
      valued('c:dispBlanksAs', 'gap'),
    ),
    shapeXml(solidFill('white'), faintLine()),
  );
}
