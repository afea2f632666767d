import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { tempFiles } from '../../../support/files.js';
import { hasPython } from '../../../support/outside-tools.js';
import { down, writeBook } from '../../shared/legacy/write-book.js';
import { readXls } from './read-xls.js';

const file = tempFiles();

async function roundTrip(values) {
  const path = file('text.xls');
  const warnings = await writeBook(path, [{ cells: down(values) }]);
  const [sheet] = (await readXls(path)).sheets;
  return { texts: sheet.values.map(([value]) => value), runs: sheet.runs, warnings };
}

describe.runIf(hasPython())('text across record borders', () => {
  it('survives in any length and script, as a value, rich text and a result', async () => {
    const piece = fc.string({ unit: fc.constantFrom('a', 'é', '\0', '\r\n', 'я', '語', '😀'), maxLength: 4 });
    const text = fc.tuple(piece, fc.oneof(fc.nat(9), fc.nat(4000))).map(([unit, count]) => unit.repeat(count));
    const texts = [
      ...fc.sample(text, { seed: 7, numRuns: 600 }),
      'x'.repeat(32_767),
      '語'.repeat(32_767),
      '😀'.repeat(16_383),
    ];
    const forms = [
      (t) => t,
      (t) => Buffer.from(t),
      (t) => ({ runs: [{ text: t, font: { bold: true } }] }),
      (t) => ({ text: 'B1', result: t }),
    ];
    // xlrd miscounts surrogate pairs in a formula's result.
    const values = texts.map((t, index) => forms[index % (t.includes('😀') ? 3 : 4)](t));
    expect((await roundTrip(values)).texts).toEqual(texts);
  });

  it('survives wherever in a string the border falls', async () => {
    const rich = {
      runs: [{ text: '😀' }, { text: '😀語', font: { bold: true } }, { text: 'z', font: { italic: true } }],
    };
    for (let lead = 0; lead < 4; lead++) {
      // A record has 8,224 bytes and each pair takes a few more, so the border creeps through the second string.
      const fillers = Array.from({ length: 12 }, (_, index) => String(index).padEnd(index ? 8195 : 8180 + lead, '.'));
      const { texts, runs } = await roundTrip(fillers.flatMap((filler) => [filler, rich]));
      expect(texts).toEqual(fillers.flatMap((filler) => [filler, '😀😀語z']));
      expect(Object.values(runs).map((own) => own.map(([start]) => start))).toEqual(Array(12).fill([0, 2, 5]));
    }
  });

  it('replaces and reports half a surrogate pair', async () => {
    expect(await roundTrip(['a\ud800'])).toMatchObject({
      texts: ['a\ufffd'],
      warnings: [{ code: 'CHARACTER_REPLACED', column: 'A' }],
    });
  });
});
