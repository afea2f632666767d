import { type ChartAxis, type ChartOptions, resolveNumberFormat } from '../../../../sheet/index.js';
import { element, valued, xstring } from '../markup.js';
import { faintLine, NO_LINE, shapeXml, titleXml } from './chart-look.js';

const X_AXIS = 1;
const Y_AXIS = 2;
export const AXIS_IDS = valued('c:axId', X_AXIS) + valued('c:axId', Y_AXIS);

/** What CT_CatAx and CT_ValAx start with. */
function axisStart(id: number, axis: ChartAxis, cellFormat: string, atSide: boolean, reversed = false): string {
  const { title, min, max, numberFormat, gridlines = id === Y_AXIS } = axis;
  const order = valued('c:orientation', reversed ? 'maxMin' : 'minMax');
  return [
    valued('c:axId', id),
    element('c:scaling', {}, order, valued('c:max', max), valued('c:min', min)),
    valued('c:delete', false),
    valued('c:axPos', atSide ? 'l' : 'b'),
    gridlines ? element('c:majorGridlines', {}, shapeXml(faintLine())) : '',
    titleXml(title, 10, atSide),
    element('c:numFmt', {
      formatCode: xstring(numberFormat === undefined ? cellFormat : resolveNumberFormat(numberFormat)),
      sourceLinked: numberFormat === undefined,
    }),
    valued('c:majorTickMark', 'none'),
    valued('c:minorTickMark', 'none'),
    // At the edge, labels stay clear of negative bars.
    valued('c:tickLblPos', id === X_AXIS ? 'low' : 'nextTo'),
    shapeXml(id === X_AXIS ? faintLine() : NO_LINE),
    valued('c:crossAx', id === X_AXIS ? Y_AXIS : X_AXIS),
  ].join('');
}

/** `formats` are those of the cells that each axis shows. */
export function axesXml(
  { type, stacked, xAxis = {}, yAxis = {} }: ChartOptions,
  formats: { x: string; y: string },
): string {
  if (type === 'pie') return '';
  // Bars run from the top down like their rows. The axis of values then has to cross at the far end to stay below.
  const bars = type === 'bar';
  const between = valued('c:crossBetween', type === 'scatter' ? 'midCat' : 'between');
  const x = axisStart(X_AXIS, xAxis, formats.x, bars, bars) + valued('c:crosses', 'autoZero');
  const numberFormat = yAxis.numberFormat ?? (stacked === 'percent' ? '0%' : undefined);
  const y =
    axisStart(Y_AXIS, { ...yAxis, numberFormat }, formats.y, !bars) + valued('c:crosses', bars ? 'max' : 'autoZero');
  const horizontal =
    type === 'scatter' ? element('c:valAx', {}, x, between) : element('c:catAx', {}, x, valued('c:auto', true));
  return horizontal + element('c:valAx', {}, y, between);
}
