import { writeFileSync } from 'node:fs';
import { Warnings } from '../../../../packages/core/index.js';
import { createXlsxWriter } from '../../../../packages/formats/xlsx/encode/index.js';
import { emptySheet, parseRange, StyleRegistry } from '../../../../packages/sheet/index.js';
import { keepSample } from '../../../support/files.js';
import { python } from '../../../support/outside-tools.js';

export function memorySink() {
  const chunks = [];
  return { write: async (chunk) => void chunks.push(Buffer.from(chunk)), bytes: () => Buffer.concat(chunks) };
}

export function writerContext({ book = {}, strict = false, ...rest } = {}) {
  return {
    sink: memorySink(),
    styles: new StyleRegistry(),
    warnings: new Warnings(strict),
    book: { properties: {}, names: [], lateStyles: true, ...book },
    compression: 2,
    encoding: 'utf-8',
    indent: false,
    ...rest,
  };
}

/** A cell is a value, or `{ style }` with one of `value`, `formula`, `runs` and `error`, or with none for a blank. */
function writeCell(out, column, cell, styles) {
  const { value, formula, runs, error, style } = typeof cell === 'object' ? cell : { value: cell };
  const id = styles.add(style);
  if (formula) out.formula(column, formula, id);
  else if (runs) out.richText(column, runs, id);
  else if (error) out.error(column, error, id);
  else if (value === undefined) out.blank(column, id);
  else out[typeof value === 'string' ? 'text' : typeof value](column, value, id);
}

/** Each sheet is part of a `SheetModel`, with `rows` of cells and `layouts` by row. It may be a function of the registry. */
export async function writeBook(sheets, options = {}) {
  const context = writerContext(options);
  const writer = await createXlsxWriter(context);
  for (const [index, given] of sheets.entries()) {
    const { rows = [], layouts = {}, ...model } = typeof given === 'function' ? given(context.styles) : given;
    const out = await writer.addSheet({ ...emptySheet(`Sheet${index + 1}`), ...model });
    for (const [row, cells] of rows.entries()) {
      if (!cells) continue;
      out.startRow(row, layouts[row]);
      for (const [column, cell] of cells.entries())
        if (cell !== undefined) writeCell(out, column, cell, context.styles);
      out.endRow();
      if (out.full) await out.flush();
    }
    await out.end();
  }
  await writer.finish();
  return { bytes: context.sink.bytes(), warnings: context.warnings.list() };
}

export async function saveBook(path, sheets, options = {}) {
  writeFileSync(path, (await writeBook(sheets, options)).bytes);
  return keepSample(path);
}

export function table(name, range, columns, rest = {}) {
  return {
    name,
    range: parseRange(range),
    columns: columns.map((column) => (typeof column === 'string' ? { name: column } : column)),
    style: 'TableStyleMedium9',
    headerRow: true,
    totalsRow: false,
    filter: true,
    bandedRows: true,
    bandedColumns: false,
    firstColumn: false,
    lastColumn: false,
    ...rest,
  };
}

/** Evaluates a Python expression over `book`, its first `sheet`, and `values`, the book as stored results. */
export function openpyxl(path, expression) {
  const script = `import json, sys, warnings, openpyxl
warnings.simplefilter('ignore')
book = openpyxl.load_workbook(sys.argv[1])
values = openpyxl.load_workbook(sys.argv[1], data_only=True)
sheet = book.worksheets[0]
print(json.dumps((${expression}), default=str))`;
  return python(script, path);
}

/** The text of each part, as Python's zipfile unpacks and checks it. */
export function unzip(path) {
  const script = `import json, sys, zipfile
archive = zipfile.ZipFile(sys.argv[1])
print(json.dumps({name: archive.read(name).decode(errors='replace') for name in archive.namelist()}))`;
  return python(script, path);
}
