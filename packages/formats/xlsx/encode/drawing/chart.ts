import type { ChartOptions } from '../../../../sheet/index.js';
import { element, NAMESPACES, valued } from '../markup.js';
import { AXIS_IDS, axesXml } from './chart-axes.js';
import type { Series } from './chart-data.js';
import { faintLine, shapeXml, solidFill, titleXml } from './chart-look.js';
import { seriesXml } from './chart-series.js';

// Readers disagree on what a missing flag means, so flags are always spelled out.

function plotXml(chart: ChartOptions, series: readonly Series[]): string {
  const { type, stacked } = chart;
  const content =
    valued('c:varyColors', type === 'pie') + series.map((one, index) => seriesXml(chart, one, index)).join('');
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
  return element(
    'c:chartSpace',
    { 'xmlns:c': NAMESPACES.chart, 'xmlns:a': NAMESPACES.drawing },
    valued('c:roundedCorners', false),
    element(
      'c:chart',
      {},
      titleXml(chart.title, 14),
      valued('c:autoTitleDeleted', !chart.title),
      element('c:plotArea', {}, '<c:layout/>', plotXml(chart, series), axesXml(chart), shapeXml('<a:noFill/>')),
      legendXml(chart),
      // Data on hidden rows, columns and sheets is still meant to be shown.
      valued('c:plotVisOnly', false),
      valued('c:dispBlanksAs', 'gap'),
    ),
    shapeXml(solidFill('white'), faintLine()),
  );
}
