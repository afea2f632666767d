import { describe, expect, it } from 'vitest';
import { checkConditionalRule, checkValidation, ICON_SETS, parseRange } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook, table, unzip } from './books.js';

const file = tempFiles();
const style = { fill: 'pink', font: { bold: true, italic: false, color: 'red' }, border: 'thin', numberFormat: '0.0' };
const sales = { rows: [['a', 'b']], tables: [table('Sales', 'A1:B5', ['a', 'b'])] };

function saveRules(rules) {
  for (const rule of rules) checkConditionalRule(rule, 'rule');
  return saveBook(file('rules.xlsx'), [{ ...sales, conditionalFormats: [{ range: parseRange('B2:B5'), rules }] }]);
}

const eachRule = async (rules, expression) =>
  openpyxl(await saveRules(rules), `[(${expression}) for f in sheet.conditional_formatting for r in f.rules]`);

describe.runIf(hasPython())('conditional formats', () => {
  it('spells each test as Excel does, in the order given', async () => {
    const cases = [
      [{ type: 'cell', atLeast: 5 }, { type: 'cellIs', operator: 'greaterThanOrEqual' }, '5'],
      [{ type: 'cell', equalTo: '=a"b', stopIfTrue: true }, { operator: 'equal', stopIfTrue: '1' }, '"=a""b"'],
      [{ type: 'cell', notEqualTo: false }, { operator: 'notEqual' }, 'FALSE'],
      [
        { type: 'cell', between: [new Date('2024-03-10'), { formula: '=$D$1' }] },
        { operator: 'between' },
        '45361',
        '$D$1',
      ],
      [{ type: 'formula', formula: '[@a]>AVERAGE(Sales[a])' }, { type: 'expression' }, '$A2>AVERAGE($A$2:$A$5)'],
      [{ type: 'text', contains: 'a*' }, { type: 'containsText', text: 'a*' }, 'NOT(ISERROR(SEARCH("a~*",B2)))'],
      [
        { type: 'text', notContains: 'a' },
        { type: 'notContainsText', operator: 'notContains' },
        'ISERROR(SEARCH("a",B2))',
      ],
      [{ type: 'text', startsWith: 'a' }, { type: 'beginsWith' }, 'LEFT(B2,LEN("a"))="a"'],
      [{ type: 'text', endsWith: 'a' }, { type: 'endsWith' }, 'RIGHT(B2,LEN("a"))="a"'],
      [
        { type: 'top', count: 3 },
        { type: 'top10', rank: '3' },
      ],
      [
        { type: 'bottom', percent: 5 },
        { type: 'top10', rank: '5', percent: '1', bottom: '1' },
      ],
      [{ type: 'aboveAverage' }, { type: 'aboveAverage' }],
      [{ type: 'belowAverage' }, { type: 'aboveAverage', aboveAverage: '0' }],
      [{ type: 'duplicate' }, { type: 'duplicateValues' }],
      [{ type: 'unique' }, { type: 'uniqueValues' }],
      [{ type: 'blank' }, { type: 'containsBlanks' }, 'LEN(TRIM(B2))=0'],
      [{ type: 'notBlank' }, { type: 'notContainsBlanks' }, 'LEN(TRIM(B2))>0'],
      [{ type: 'error' }, { type: 'containsErrors' }, 'ISERROR(B2)'],
      [{ type: 'notError' }, { type: 'notContainsErrors' }, 'NOT(ISERROR(B2))'],
    ];
    const rules = cases.map(([rule]) => ({ ...rule, style }));
    expect(await eachRule(rules, 'dict(r), *r.formula')).toMatchObject(
      cases.map(([, attributes, ...formulas], index) => [{ ...attributes, priority: String(index + 1) }, ...formulas]),
    );
  });

  it('lays only the given style over the cells', async () => {
    const fields =
      'r.dxf.fill.bgColor.rgb, r.dxf.font.b, r.dxf.font.i, r.dxf.font.name, r.dxf.border.top.style, r.dxf.numFmt.formatCode';
    expect(await eachRule([{ type: 'blank', style }], fields)).toEqual([
      ['FFFFC0CB', true, false, null, 'thin', '0.0'],
    ]);
  });

  it('has colour scales of two and three colours', async () => {
    const rules = [
      { type: 'colorScale' },
      { type: 'colorScale', colors: ['white', '#00f'], min: 0, max: { percent: 90 } },
    ];
    expect(
      await eachRule(rules, "[f'{p.type} {p.val} {c.rgb}' for p, c in zip(r.colorScale.cfvo, r.colorScale.color)]"),
    ).toEqual([
      ['min None FFF8696B', 'percentile 50.0 FFFFEB84', 'max None FF63BE7B'],
      ['num 0.0 FFFFFFFF', 'percent 90.0 FF0000FF'],
    ]);
  });

  it('has every icon set, with a step for each icon', async () => {
    const rules = Object.keys(ICON_SETS).map((icons) => ({ type: 'iconSet', icons }));
    const steps = { 3: [0, 33, 67], 4: [0, 25, 50, 75], 5: [0, 20, 40, 60, 80] };
    const own = { type: 'iconSet', thresholds: [5, 9], reverse: true, hideValue: true };
    expect(await eachRule([...rules, own], 'dict(r.iconSet), [p.val for p in r.iconSet.cfvo]')).toEqual([
      ...Object.values(ICON_SETS).map((iconSet) => [{ iconSet }, steps[iconSet[0]]]),
      [{ iconSet: '3TrafficLights1', reverse: '1', showValue: '0' }, [0, 5, 9]],
    ]);
  });

  it('ties each data bar to its twin for later versions', async () => {
    const rules = [{ type: 'dataBar', color: 'green', max: 10 }, { type: 'dataBar' }];
    expect(await eachRule(rules, 'r.dataBar.color.rgb, r.dataBar.cfvo[1].val')).toEqual([
      ['FF008000', 10],
      ['FF638EC6', null],
    ]);
    const xml = (await unzip(await saveRules(rules)))['xl/worksheets/sheet1.xml'];
    const ids = xml.match(/(?<=<x14:id>)[^<]+/g);
    expect(new Set(ids).size).toBe(2);
    expect(xml.match(/(?<=<x14:cfRule type="dataBar" id=")[^"]+/g)).toEqual(ids);
  });
});

describe.runIf(hasPython())('validation', () => {
  async function each(given, expression) {
    for (const validation of given) checkValidation(validation, 'validation');
    const validations = given.map((validation, row) => ({ validation, range: parseRange(`A${row + 1}`) }));
    const path = await saveBook(file('validation.xlsx'), [{ ...sales, name: 'My data' }, { validations }]);
    return openpyxl(path, `[(${expression}) for v in book['Sheet2'].data_validations.dataValidation]`);
  }

  it('spells each kind as Excel does', async () => {
    const cases = [
      [{ type: 'list', values: ['a "b"', 2] }, 'list', null, '"a ""b"",2"', null],
      [{ type: 'list', source: "='My data'!A2:A5" }, 'list', null, "'My data'!$A$2:$A$5", null],
      [{ type: 'list', source: 'Sales[b]' }, 'list', null, "'My data'!$B$2:$B$5", null],
      [{ type: 'list', source: 'INDIRECT(B4)' }, 'list', null, 'INDIRECT(B4)', null],
      [{ type: 'integer', between: [1, 9] }, 'whole', 'between', '1', '9'],
      [{ type: 'decimal', lessThan: { formula: 'B1' } }, 'decimal', 'lessThan', 'B1', null],
      [{ type: 'textLength', atMost: 5 }, 'textLength', 'lessThanOrEqual', '5', null],
      [
        { type: 'date', notBetween: ['2024-03-10', new Date('2024-03-11T12:00Z')] },
        'date',
        'notBetween',
        '45361',
        '45362.5',
      ],
      [{ type: 'time', greaterThan: '06:00' }, 'time', 'greaterThan', '0.25', null],
      [{ type: 'formula', formula: 'ISEVEN(A10)' }, 'custom', null, 'ISEVEN(A10)', null],
      [{ type: 'any' }, null, null, null, null],
    ];
    const found = await each(
      cases.map(([validation]) => validation),
      'v.type, v.operator, v.formula1, v.formula2',
    );
    expect(found).toEqual(cases.map(([, ...stored]) => stored));
  });

  it('shows the arrow and refuses wrong entries unless told otherwise', async () => {
    const list = { type: 'list', values: ['a'] };
    const messages = {
      prompt: { title: 'Pick', text: 'one' },
      error: { title: 'No', text: 'again', level: 'warning' },
    };
    const [plain, told, quiet] = await each(
      [
        { ...list, prompt: 'Hint', error: 'Wrong' },
        { ...list, ...messages },
        { ...list, dropDown: false, error: false, allowBlank: false },
      ],
      'dict(v)',
    );
    expect(plain).toMatchObject({
      allowBlank: '1',
      showErrorMessage: '1',
      showInputMessage: '1',
      prompt: 'Hint',
      error: 'Wrong',
    });
    expect(plain.showDropDown).not.toBe('1');
    expect(told).toMatchObject({
      promptTitle: 'Pick',
      prompt: 'one',
      errorTitle: 'No',
      error: 'again',
      errorStyle: 'warning',
    });
    expect(quiet).toMatchObject({ showDropDown: '1', showErrorMessage: '0', allowBlank: '0' });
  });
});
