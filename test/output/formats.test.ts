import { parse } from 'content-disposition';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chooseFileKind, downloadHeaders } from '../../packages/output/index.js';

describe('the choice of format', () => {
  it.each([
    ['a.xlsx', {}, 'xlsx', false],
    ['A.XLS', {}, 'xls', false],
    ['a.b/c.tsv', {}, 'tsv', false],
    ['a.xml.gz', {}, 'xml', true],
    ['a.CSV.GZ', { format: 'csv', gzip: true }, 'csv', true],
    ['a.csv/report', {}, 'xlsx', false],
    ['Sales 2024.03', {}, 'xlsx', false],
    ['a.txt', { format: 'csv' }, 'csv', false],
    ['a.gz', { format: 'tsv' }, 'tsv', true],
    [undefined, {}, 'xlsx', false],
    [undefined, { filename: 'a.csv' }, 'csv', false],
    [undefined, { filename: 'a.csv', gzip: true }, 'csv', true],
  ])('takes %s with %j as %s', (path, options, format, gzip) => {
    expect(chooseFileKind(options, path)).toEqual({ format, gzip });
  });

  it.each([
    ['a.ods', {}, /\.ods, which is not a format.*\.xlsx, \.xml/],
    ['a.csv', { format: 'xlsx' }, /ends in \.csv, but format is "xlsx"/],
    ['a.xlsx.gz', {}, /gzip is for csv, tsv and xml/],
    ['a.csv', { gzip: true }, /Add \.gz/],
    ['a.csv.gz', { gzip: false }, /gzip is false/],
    [undefined, { filename: 'a.pdf' }, /\.pdf, which is not a format/],
    [undefined, { filename: 'a.xml', format: 'csv' }, /ends in \.xml, but format/],
  ])('refuses %s with %j', (path, options, message) => {
    const refusal = { code: 'INVALID_OPTION', message: expect.stringMatching(message) };
    expect(() => chooseFileKind(options, path)).toThrow(expect.objectContaining(refusal));
  });
});

describe("a download's headers", () => {
  const nameIn = (options) => parse(downloadHeaders(options)['Content-Disposition']).parameters.filename;

  it.each([
    [{}, 'export.xlsx'],
    [{ filename: 'Umsätze "2024" 売上.csv' }, 'Umsätze "2024" 売上.csv'],
    [{ filename: 'Q1/Q2\\all.xlsx' }, 'Q1_Q2_all.xlsx'],
    [{ filename: 'a\r\nSet-Cookie: b.csv' }, 'a__Set-Cookie: b.csv'],
    [{ filename: 'a\u202eb\ud800.xlsx' }, 'a_b_.xlsx'],
    [{ filename: 'Acme Inc.' }, 'Acme Inc..xlsx'],
    [{ filename: 'example.com', format: 'csv' }, 'example.com.csv'],
    [{ filename: 'a.txt', format: 'tsv' }, 'a.txt'],
    [{ filename: 'a.csv', gzip: true }, 'a.csv.gz'],
    [{ filename: '.csv' }, 'export.csv'],
  ])('name %j as %s', (options, name) => {
    expect(nameIn(options)).toBe(name);
  });

  it('are short printable ASCII, and keep the extension, for any text', () => {
    const property = fc.property(fc.string({ unit: 'binary', size: 'large' }), (text) => {
      const options = { filename: `${text}.csv` };
      expect(downloadHeaders(options)['Content-Disposition']).toMatch(/^attachment; [ -~]{1,2000}$/);
      expect(nameIn(options)).toMatch(/^[^/\\\r\n]+\.csv$/);
    });
    fc.assert(property, { seed: 3 });
  });

  it.each([
    [{}, 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet'],
    [{ format: 'csv' }, 'text/csv; charset=utf-8'],
    [{ format: 'csv', csv: { encoding: 'cp1252' } }, 'text/csv; charset=windows-1252'],
    [{ format: 'tsv', encoding: 'cp437' }, 'text/tab-separated-values'],
    [{ filename: 'a.csv.gz' }, 'application/gzip'],
  ])('give %j the type %s', (options, type) => {
    expect(downloadHeaders(options)['Content-Type']).toBe(type);
  });
});
