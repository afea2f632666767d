import { describe, expect, it } from 'vitest';
import { dateFormat, type Style } from '../../packages/rowcast/workbook.js';
import {
  BORDER_STYLES,
  FILL_PATTERNS,
  HORIZONTAL_ALIGNMENTS,
  UNDERLINES,
  VERTICAL_ALIGNMENTS,
} from '../../packages/sheet/index.js';
import { hasLibreOffice, hasPython, python } from '../support/outside-tools.js';
import { FORMATS, samples } from './outside.js';

const XLS_STYLES = `import json, sys, xlrd
book = xlrd.open_workbook(sys.argv[1], formatting_info=True)
sheet = book.sheet_by_index(0)
def style(xf):
    parts = {'font': book.font_list[xf.font_index], 'fill': xf.background, 'border': xf.border, 'alignment': xf.alignment}
    return {key: vars(part) for key, part in parts.items()}
print(json.dumps([style(book.xf_list[cell.xf_index]) for cell in sheet.col(0)]))`;

describe.runIf(hasPython() && hasLibreOffice())('styles', () => {
  const sample = samples();
  const column = (styles: Style[], formats?: string[]) => {
    const file = sample((workbook) => {
      const sheet = workbook.addSheet();
      for (const style of styles) sheet.appendRow([1], style);
    }, formats);
    const read = (format?: string) => styles.map((_, row) => file(format).sheet.cells[`A${row + 1}`]);
    return Object.assign(read, { xml: () => file('xml').text, xlrd: () => python(XLS_STYLES, file('xls').path) });
  };

  const fonts = column([
    { font: { name: 'Arial', size: 14, color: '#f00', bold: true, italic: true, strike: true } },
    { font: { script: 'superscript' } },
    { font: { script: 'subscript' } },
    { font: { name: 'Arial', outline: true, shadow: true, family: 3, charset: 204 } },
    ...UNDERLINES.map((underline) => ({ font: { underline } })),
  ]);

  it.each(['xlsx', 'xls'])('writes fonts in %s', (format) => {
    expect(fonts(format)[0].font).toMatchObject({ name: 'Arial', sz: 14, color: 'FF0000', b: true, i: true });
    expect(fonts(format)[4].font.u).toBe('single');
  });

  it('writes fonts in XML', () => {
    expect(fonts('xml')[0].font).toMatchObject({ color: 'FF0000', b: true, i: true });
    expect(fonts.xml()).toMatch(
      /FontName="Arial" ss:Size="14".*Superscript.*Subscript.*CharSet="204".*DoubleAccounting/s,
    );
  });

  it('writes every font effect', async () => {
    expect(fonts().map(({ font }) => font)).toMatchObject([
      { strike: true },
      { vertAlign: 'superscript' },
      { vertAlign: 'subscript' },
      { outline: true, shadow: true, family: 3, charset: 204 },
      ...UNDERLINES.map((u) => ({ u })),
    ]);
    expect((await fonts.xlrd()).map(({ font }) => font)).toMatchObject([
      { struck_out: 1 },
      { escapement: 1 },
      { escapement: 2 },
      { outline: 1, shadow: 1, family: 3, character_set: 204 },
      ...[1, 2, 0x21, 0x22].map((code) => ({ underline_type: code })),
    ]);
  });

  const fills = column([
    { fill: 'Navy' },
    ...FILL_PATTERNS.slice(2).map((pattern) => ({ fill: { pattern, color: 'red', background: 'blue' } })),
  ]);

  it.each(FORMATS)('takes a colour alone for a solid fill in %s', (format) => {
    expect(fills(format)[0].fill).toMatchObject({ patternType: 'solid', fgColor: '000080' });
  });

  it('writes every pattern with both colours', async () => {
    expect(
      fills()
        .slice(1)
        .map(({ fill }) => fill),
    ).toEqual(FILL_PATTERNS.slice(2).map((patternType) => ({ patternType, fgColor: 'FF0000', bgColor: '0000FF' })));
    expect((await fills.xlrd()).map(({ fill }) => fill.fill_pattern)).toEqual(
      Array.from({ length: 18 }, (_, index) => index + 1),
    );
  });

  const borders = column([
    ...BORDER_STYLES.slice(1).map((style) => ({ border: style })),
    { border: { all: 'thin', bottom: { style: 'thick', color: 'red' }, diagonalUp: 'thin', diagonalDown: 'thin' } },
  ]);

  it.each(FORMATS)('writes borders side by side in %s', (format) => {
    expect(borders(format).at(-1).border).toMatchObject({
      left: { style: 'thin' },
      bottom: { style: 'thick', color: 'FF0000' },
      diagonalUp: true,
      diagonalDown: true,
    });
  });

  it('writes every line style', async () => {
    expect(
      borders()
        .slice(0, 13)
        .map(({ border }) => border.right.style),
    ).toEqual(BORDER_STYLES.slice(1));
    const codes = (await borders.xlrd()).slice(0, 13).map(({ border }) => border.top_line_style);
    expect(codes).toEqual(Array.from({ length: 13 }, (_, index) => index + 1));
  });

  const alignments = column([
    { alignment: { horizontal: 'right', vertical: 'top', wrap: true } },
    { alignment: { indent: 2 } },
    { alignment: { rotation: -45 } },
    { alignment: { rotation: 'stacked' } },
    { alignment: { shrink: true, readingOrder: 'rightToLeft' } },
    { alignment: { justifyLastLine: true } },
    { locked: false, hidden: true },
    ...HORIZONTAL_ALIGNMENTS.slice(1).map((horizontal) => ({ alignment: { horizontal } })),
    ...VERTICAL_ALIGNMENTS.map((vertical) => ({ alignment: { vertical } })),
  ]);

  it.each(['xlsx', 'xls'])('aligns, wraps and rotates in %s', (format) => {
    const [placed, , rotated] = alignments(format);
    expect(placed.alignment).toMatchObject({ horizontal: 'right', vertical: 'top', wrapText: true });
    expect(rotated.alignment.textRotation).toBe(135);
  });

  it('aligns in XML', () => {
    expect(alignments('xml')[0].alignment).toMatchObject({ horizontal: 'right', vertical: 'top' });
    expect(alignments.xml()).toMatch(/WrapText="1".*Indent="2".*Rotate="-45".*VerticalText="1".*ShrinkToFit="1"/s);
  });

  it.each(['xlsx', 'xls'])('indents, stacks, shrinks and unlocks in %s', (format) => {
    expect(alignments(format).slice(1, 7)).toMatchObject([
      { alignment: { horizontal: 'left' } },
      {},
      { alignment: { textRotation: 255 } },
      { alignment: { shrinkToFit: true, readingOrder: 2 } },
      { alignment: { horizontal: 'distributed' } },
      { protection: { locked: false, hidden: true } },
    ]);
  });

  it('writes every alignment', async () => {
    const found = alignments().map(({ alignment }) => alignment);
    expect([found[1].indent, (await alignments.xlrd())[1].alignment.indent_level]).toEqual([2, 2]);
    expect(found[5].justifyLastLine).toBe(true);
    expect(found.slice(7, 14).map(({ horizontal }) => horizontal)).toEqual(HORIZONTAL_ALIGNMENTS.slice(1));
    expect(found.slice(14).map(({ vertical }) => vertical ?? 'bottom')).toEqual(VERTICAL_ALIGNMENTS);
  });

  const formats = column(
    ['#,##0.000', 10, 'fixed', dateFormat('dd/MM/yyyy'), 'Yes/No'].map((numberFormat) => ({ numberFormat })),
  );

  it.each(FORMATS)('takes number formats by code, id, name and date pattern in %s', (format) => {
    const found = formats(format).map((cell) => cell.format.replaceAll('\\', '').replace('[$-409]', ''));
    expect(found.slice(0, 4)).toEqual(['#,##0.000', '0.00%', '0.00', 'dd/mm/yyyy']);
    if (format === 'xml') expect(formats.xml()).toContain('&quot;Yes&quot;;&quot;Yes&quot;;&quot;No&quot;');
    else expect(found[4]).toBe('"Yes";"Yes";"No"');
  });

  const layered = sample((workbook) => {
    workbook.addStyle('money', { numberFormat: '0.00', font: { italic: true } });
    workbook.addStyle('sum', { extends: 'money', font: { bold: true } });
    const sheet = workbook
      .addSheet()
      .write('A1', 1, 'sum')
      .write('A2', 1, { extends: 'sum', font: { italic: false } });
    sheet.write('A3', 1, 'money').write('A3', 2).setStyle('A3:A4', { fill: 'yellow' });
    const changing = { font: { size: 8 } };
    sheet.write('A5', 1, changing);
    changing.font.size = 20;
    sheet.write('A6', 1, changing);
    sheet
      .writeRow('B8', [1, new Date(0)])
      .writeRow('B9', [1])
      .write('C9', 1, {});
    sheet.setColumn('B:C', { style: 'money' }).setRow('9', { style: { font: { bold: true } } });
  });

  it.each(FORMATS)('extends named styles, and keeps a style under a new value, in %s', (format) => {
    expect(layered(format).sheet.cells).toMatchObject({
      A1: { format: '0.00', font: { b: true, i: true } },
      A2: { format: '0.00', font: { b: true, i: false } },
      A3: { value: 2, format: '0.00', fill: { fgColor: 'FFFF00' } },
      A4: { value: null, fill: { fgColor: 'FFFF00' } },
    });
  });

  it('takes a style as it is at the call', () => {
    expect(layered().sheet.cells).toMatchObject({ A5: { font: { sz: 8 } }, A6: { font: { sz: 20 } } });
  });

  it.each(['xlsx', 'xls'])("gives a cell without a style its row's, else its column's, in %s", (format) => {
    expect(layered(format).sheet.cells).toMatchObject({
      B8: { format: '0.00', font: { i: true } },
      C8: { value: '1970-01-01T00:00:00', font: { i: true } },
      B9: { format: 'General', font: { b: true, i: false } },
      C9: { format: 'General', font: { b: false, i: false } },
    });
  });
});
