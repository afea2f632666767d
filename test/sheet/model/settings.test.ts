import { describe, expect, it } from 'vitest';
import { shape } from '../../../packages/core/index.js';
import { pageTextCode, passwordHash, SHEET_SETTING_CHECKS } from '../../../packages/sheet/index.js';
import { hasPython, python } from '../../support/outside-tools.js';

describe('sheet settings', () => {
  it('codes a header, where & stays text and a font ends with its part', () => {
    expect(pageTextCode('R&D')).toBe('&CR&&D');
    expect(
      pageTextCode({
        left: [{ text: '1st', font: { size: 14, underline: true, color: 'red' } }, { field: 'page' }],
        right: 'x',
      }),
    ).toBe('&L&14&"-,Regular"&KFF0000&U1st&11&"-,Regular"&K000000&U&P&Rx');
  });

  it.runIf(hasPython())('hashes passwords as openpyxl does', async () => {
    const passwords = ['a', 'password', 'Größe 12'];
    const script = `import json, sys
from openpyxl.utils.protection import hash_password
print(json.dumps([int(hash_password(word), 16) for word in sys.argv[1:]]))`;
    expect(passwords.map(passwordHash)).toEqual(await python(script, ...passwords));
  });

  it.each([
    [{ print: { header: '&'.repeat(127) } }, '256 characters'],
    [{ print: { rowBreaks: Array(1024).fill(1) } }, '1023'],
    [{ print: { repeatRows: 'A:B' } }, '"1:3"'],
    [{ print: { scale: 50, fitToPages: { wide: 1 } } }, 'both'],
    [{ print: { footer: { left: { field: 'pag' } } } }, '"page"'],
    [{ protection: { allow: { sorting: true } } }, '"sort"'],
    [{ protection: 'secret' }, /^(?!.*secret).*password/],
    [{ protection: { password: 1234 } }, /^(?!.*1234).*string/],
  ])('refuses bad settings %#', (settings, message) => {
    expect(() => shape(SHEET_SETTING_CHECKS)(settings, '')).toThrow(message);
  });
});
