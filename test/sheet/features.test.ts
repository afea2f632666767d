import { describe, expect, it } from 'vitest';
import {
  checkChartOptions,
  checkConditionalRule,
  checkValidation,
  imageModel,
  parseChartRange,
  parseRange,
  renameSheetInFeatures,
} from '../../packages/sheet/index.js';
import { JPEG, PNG } from '../support/images.js';

const style = { fill: 'red' };
const at = { row: 0, column: 0 };

describe('a conditional rule', () => {
  it.each([
    [{ type: 'databar' }, 'Did you mean "dataBar"?'],
    [{ type: 'cell', style }, 'needs exactly one of equalTo'],
    [{ type: 'cell', atLeast: 1, atMost: 2, style }, 'has atLeast and atMost'],
    [{ type: 'cell', atLeast: 1 }, 'rule.style'],
    [{ type: 'cell', between: [9, 1], style }, 'lower value first'],
    [{ type: 'cell', equalTo: Number.NaN, style }, 'rule.equalTo must be'],
    [{ type: 'formula', formula: 'IF(A1;1;2)', style }, /semicolon/i],
    [{ type: 'blank', style: { font: { size: 20 } } }, 'cannot change rule.style.font.size'],
    [{ type: 'top', count: 1001, style }, 'from 1 to 1000'],
    [{ type: 'colorScale', colors: ['red'] }, '2 or 3'],
    [{ type: 'colorScale', colors: ['red', 'blue'], mid: 1 }, '3 where mid is given'],
    [{ type: 'dataBar', max: { percent: 101 } }, 'from 0 to 100'],
    [{ type: 'iconSet', icons: 'arrows4', thresholds: [1] }, '3 for arrows4'],
  ])('refuses %j', (rule, message) => {
    expect(() => checkConditionalRule(rule, 'rule')).toThrow(message);
  });
});

describe('a validation', () => {
  it.each([
    [{ type: 'list' }, 'exactly one of values, source'],
    [{ type: 'list', values: [] }, 'at least one choice'],
    [{ type: 'list', values: ['a,b'] }, 'split at its comma'],
    [{ type: 'list', values: Array(9).fill('x'.repeat(30)) }, 'takes 278 characters, and the most is 255'],
    [{ type: 'integer', atLeast: 1.5 }, 'a whole number'],
    [{ type: 'date', atLeast: '2023-02-29' }, 'an ISO date'],
    [{ type: 'time', atLeast: '25:00' }, 'a time of day'],
    [{ type: 'any', prompt: { title: 'x'.repeat(33), text: '' } }, 'the most is 32'],
  ])('refuses %j', (validation, message) => {
    expect(() => checkValidation(validation, 'validation')).toThrow(message);
  });
});

describe('a chart', () => {
  const series = ['A1:A3'];

  it.each([
    [{ type: 'line', series: [] }, 'from 1 to 255'],
    [{ type: 'pie', series: ['A1', 'B1'] }, 'a pie chart shows only one'],
    [{ type: 'line', series: ['A1:B3'] }, 'one row or one column'],
    [{ type: 'line', series: ['SUM(A1)'] }, 'cells such as'],
    [{ type: 'pie', series, stacked: true }, 'chart.stacked does not apply to a pie chart'],
    [{ type: 'bar', series, xAxis: { max: 1 } }, 'chart.xAxis.max does not apply'],
    [{ type: 'bar', series, yAxis: { min: 2, max: 1 } }, 'must be below'],
  ])('refuses %j', (chart, message) => {
    expect(() => checkChartOptions(chart, 'chart')).toThrow(message);
  });

  it('reads quoted sheets and escaped columns', () => {
    expect(parseChartRange("='Bob''s!'!$A$1:$A$2", '')).toEqual({ sheet: "Bob's!", range: parseRange('A1:A2') });
    expect(parseChartRange("Sales[[Item '#]]", '')).toEqual({ table: 'Sales', column: 'Item #' });
  });
});

describe('an image', () => {
  it.each([
    [{}, 4, 2],
    [{ width: 100 }, 100, 50],
    [{ height: 100 }, 200, 100],
    [{ width: 10, height: 30, scale: 2 }, 20, 60],
  ])('is sized by %j', (options, width, height) => {
    expect(imageModel(PNG, at, options)).toMatchObject({ format: 'png', width, height });
    expect(imageModel(JPEG, at, options)).toMatchObject({ format: 'jpeg', width, height });
  });

  it('must be a whole PNG or JPEG', () => {
    expect(() => imageModel(Buffer.from('GIF89a'), at)).toThrow('neither PNG nor JPEG');
    for (const cut of [PNG.subarray(0, 18), JPEG.subarray(0, 40)]) expect(() => imageModel(cut, at)).toThrow('damaged');
  });
});

describe('renaming a sheet', () => {
  it('changes formulas and ranges, and leaves text and the given options alone', () => {
    const range = parseRange('A1');
    const rule = { type: 'cell', between: [{ formula: 'Old!A1' }, 'Old!A1'], style };
    const features = {
      conditionalFormats: [{ range, rules: [rule] }],
      validations: [
        { range, validation: { type: 'list', values: ['Old!A1'] } },
        { range, validation: { type: 'list', source: 'Old!A1' } },
      ],
      charts: [{ ...at, type: 'line', title: 'Old!A1', series: ['Old!A1', { values: 'Old!B1', name: 'Old!A1' }] }],
    };
    renameSheetInFeatures(features, 'Old', 'New');
    expect(features).toMatchObject({
      conditionalFormats: [{ rules: [{ between: [{ formula: 'New!A1' }, 'Old!A1'] }] }],
      validations: [{ validation: { values: ['Old!A1'] } }, { validation: { source: 'New!A1' } }],
      charts: [{ title: 'Old!A1', series: ['New!A1', { values: 'New!B1', name: 'Old!A1' }] }],
    });
    expect(rule.between[0]).toEqual({ formula: 'Old!A1' });
  });
});
