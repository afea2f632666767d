import { describe, expect, it } from 'vitest';
import { BORDER_STYLES, FILL_PATTERNS, HORIZONTAL_ALIGNMENTS, UNDERLINES } from '../../../../packages/sheet/index.js';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { openpyxl, saveBook } from './books.js';

const file = tempFiles();

/** Evaluates an expression over `c` for a cell in each style. */
async function styled(styles, expression) {
  const path = await saveBook(file('styles.xlsx'), [{ rows: [styles.map((style) => ({ value: 1, style }))] }]);
  return openpyxl(path, `[(${expression}) for c in sheet[1]]`);
}

describe.runIf(hasPython())('styles', () => {
  it('keeps every field of a font', async () => {
    const effects = { bold: true, italic: true, strike: true, outline: true, shadow: true };
    const font = { name: 'A & B', size: 9.5, color: 'teal', script: 'subscript', family: 1, charset: 204, ...effects };
    const fields = [
      'name',
      'sz',
      'color.rgb',
      'vertAlign',
      'family',
      'charset',
      'b',
      'i',
      'strike',
      'outline',
      'shadow',
      'u',
    ];
    const found = await styled(
      UNDERLINES.map((underline) => ({ font: { ...font, underline } })),
      fields.map((field) => `c.font.${field}`).join(),
    );
    expect(found).toEqual(
      UNDERLINES.map((u) => ['A & B', 9.5, 'FF008080', 'subscript', 1, 204, ...Object.values(effects), u]),
    );
  });

  it('keeps every fill pattern with its colours', async () => {
    const patterns = FILL_PATTERNS.slice(2);
    const fills = ['red', ...patterns.map((pattern) => ({ pattern, color: 'red', background: 'blue' }))];
    expect(
      await styled(
        fills.map((fill) => ({ fill })),
        'c.fill.patternType, c.fill.fgColor.rgb, c.fill.bgColor.rgb',
      ),
    ).toEqual([['solid', 'FFFF0000', '00000000'], ...patterns.map((pattern) => [pattern, 'FFFF0000', 'FF0000FF'])]);
  });

  it('keeps every border, and tells the diagonals apart', async () => {
    const lines = BORDER_STYLES.slice(1);
    const found = await styled(
      lines.map((style) => ({ border: { all: { style, color: 'red' }, top: 'none', diagonalDown: style } })),
      'c.border.left.style, c.border.bottom.color.rgb, c.border.top.style, c.border.diagonal.style, c.border.diagonalUp, c.border.diagonalDown',
    );
    expect(found).toEqual(lines.map((style) => [style, 'FFFF0000', null, style, false, true]));
  });

  it('keeps alignment and protection', async () => {
    const alignment = {
      vertical: 'top',
      wrap: true,
      indent: 2,
      shrink: true,
      justifyLastLine: true,
      readingOrder: 'rightToLeft',
    };
    const found = await styled(
      HORIZONTAL_ALIGNMENTS.map((horizontal) => ({
        alignment: { ...alignment, horizontal },
        locked: false,
        hidden: true,
      })),
      "[getattr(c.alignment, a) for a in 'horizontal vertical wrapText indent shrinkToFit justifyLastLine readingOrder'.split()] + [c.protection.locked, c.protection.hidden]",
    );
    expect(found).toEqual(HORIZONTAL_ALIGNMENTS.map((way) => [way, 'top', true, 2, true, true, 2, false, true]));
  });

  it('counts clockwise rotation from 91', async () => {
    const styles = [45, -45, -90, 'stacked'].map((rotation) => ({ alignment: { rotation } }));
    expect(await styled(styles, 'c.alignment.textRotation')).toEqual([45, 135, 180, 255]);
  });

  it('gives built-in number formats their ids, and others their own', async () => {
    const styles = ['0.00', '"<"0.0', 'yyyy-mm-dd', '"<"0.0'].map((numberFormat) => ({ numberFormat }));
    expect(await styled(styles, 'c._style.numFmtId, c.number_format')).toEqual([
      [2, '0.00'],
      [164, '"<"0.0'],
      [165, 'yyyy-mm-dd'],
      [164, '"<"0.0'],
    ]);
  });
});
