import { type ConditionalRule, formatRange, ICON_SETS, resolveColor, type Threshold } from '../../../../sheet/index.js';
import { argb, element, whenFalse, whenTrue, xstring, xstringContent } from '../markup.js';
import { type RuleSite, ruleFormula } from './rule-formulas.js';

type Rule<Type> = Extract<ConditionalRule, { type: Type }>;

const RED_YELLOW_GREEN = ['#F8696B', '#FFEB84', '#63BE7B'];
const BAR_BLUE = '#638EC6';
const X14 = 'http://schemas.microsoft.com/office/spreadsheetml/2009/9/main';
const XM = 'http://schemas.microsoft.com/office/excel/2006/main';

const colorXml = (name: string, color: string): string => element(name, { rgb: argb(resolveColor(color)) });

/** A string is the type of an end that the data sets. */
function pointOf(point: Threshold | string, site: RuleSite): [type: string, value?: string] {
  if (typeof point === 'string') return [point];
  if (typeof point === 'number') return ['num', String(point)];
  const { formula, percent, percentile } = point as { formula?: string; percent?: number; percentile?: number };
  if (formula !== undefined) return ['formula', ruleFormula(formula, site)];
  return percent === undefined ? ['percentile', String(percentile)] : ['percent', String(percent)];
}

function pointsXml(points: readonly (Threshold | string)[], site: RuleSite): string {
  return points
    .map((point) => pointOf(point, site))
    .map(([type, value]) => element('cfvo', { type, val: xstring(value) }))
    .join('');
}

export function colorScaleXml(rule: Rule<'colorScale'>, site: RuleSite): string {
  const { colors = RED_YELLOW_GREEN, min = 'min', mid = { percentile: 50 }, max = 'max' } = rule;
  const points = pointsXml(colors.length === 3 ? [min, mid, max] : [min, max], site);
  return element('colorScale', {}, points, ...colors.map((color) => colorXml('color', color)));
}

export function iconSetXml(rule: Rule<'iconSet'>, site: RuleSite): string {
  const iconSet = ICON_SETS[rule.icons ?? 'trafficLights3'];
  const count = Number(iconSet[0]);
  const steps = Array.from({ length: count }, (_, step) => ({ percent: Math.round((step * 100) / count) }));
  const points = pointsXml(rule.thresholds ? [steps[0], ...rule.thresholds] : steps, site);
  return element(
    'iconSet',
    { iconSet, showValue: whenFalse(!rule.hideValue), reverse: whenTrue(rule.reverse) },
    points,
  );
}

/**
 * A data bar as Excel 2007 knows it, and the twin that later versions use (MS-XLSX, CT_DataBar). Only the twin has
 * bars in proportion to their values, solid fills and negative bars.
 */
export function dataBarXml(rule: Rule<'dataBar'>, site: RuleSite, priority: number): { bar: string; twin: string } {
  const { color = BAR_BLUE, min, max } = rule;
  const id = `{00000000-0000-4000-8000-${String(priority).padStart(12, '0')}}`;
  const points = pointsXml([min ?? 'min', max ?? 'max'], site);
  const link = element(
    'ext',
    { uri: '{B025F937-C7B1-47D3-B67F-A62EFF666E3E}', 'xmlns:x14': X14 },
    element('x14:id', {}, id),
  );
  const twinPoints = [min ?? 'autoMin', max ?? 'autoMax']
    .map((point) => pointOf(point, site))
    .map(([type, value]) => element('x14:cfvo', { type }, value && element('xm:f', {}, xstringContent(value))));
  const twinBar = element(
    'x14:dataBar',
    { minLength: 0, maxLength: 100, gradient: rule.gradient ?? false },
    ...twinPoints,
    colorXml('x14:negativeFillColor', 'red'),
    colorXml('x14:axisColor', 'black'),
  );
  return {
    bar:
      element('dataBar', { showValue: whenFalse(!rule.hideValue) }, points, colorXml('color', color)) +
      element('extLst', {}, link),
    twin: element(
      'x14:conditionalFormatting',
      { 'xmlns:xm': XM },
      element('x14:cfRule', { type: 'dataBar', id }, twinBar),
      element('xm:sqref', {}, formatRange(site.range)),
    ),
  };
}

/** The sheet's `<ext>` for the twins of its data bars. */
export function dataBarExtension(twins: readonly string[]): string {
  const attributes = { uri: '{78C0D931-6437-407d-A8EE-F0AAD7539E65}', 'xmlns:x14': X14 };
  return twins.length === 0
    ? ''
    : element('ext', attributes, element('x14:conditionalFormattings', {}, twins.join('')));
}
