import { readFileSync, writeFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import yauzl from 'yauzl';
import { ZipFile } from 'yazl';
import { type Sheet, Workbook } from '../../packages/rowcast/workbook.js';
import { keepSample } from '../support/files.js';
import { python } from '../support/outside-tools.js';
import { openBook } from '../support/sheets.js';

/** A file's parts by name: their text, and their bytes as the archive stores them. */
export async function partsOf(path: string) {
  const bytes = readFileSync(path);
  const zip = await yauzl.fromBufferPromise(bytes);
  const parts: Record<string, { text: string; content: Buffer; stored: string }> = {};
  for await (const entry of zip.eachEntry()) {
    const at = entry.relativeOffsetOfLocalHeader;
    const start = at + 30 + bytes.readUInt16LE(at + 26) + bytes.readUInt16LE(at + 28);
    const content = await buffer(await zip.openReadStreamPromise(entry));
    const stored = bytes.toString('base64', start, start + entry.compressedSize);
    if (!entry.fileName.endsWith('/')) parts[entry.fileName] = { text: content.toString(), content, stored };
  }
  return parts;
}

/** The parts of `before` that `after` lacks, or stores in other bytes. */
export async function changedParts(before: string, after: string) {
  const [old, now] = [await partsOf(before), await partsOf(after)];
  return Object.keys(old)
    .filter((name) => old[name].stored !== now[name]?.stored)
    .sort();
}

/** Changes a file's parts by their text, or adds some. */
export async function changeParts(path: string, changes: Record<string, string | ((text: string) => string)>) {
  const parts = await partsOf(path);
  const zip = new ZipFile();
  for (const name of new Set([...Object.keys(parts), ...Object.keys(changes)])) {
    const change = changes[name];
    zip.addBuffer(
      Buffer.from(typeof change === 'function' ? change(parts[name].text) : (change ?? parts[name].content)),
      name,
    );
  }
  zip.end();
  writeFileSync(path, await buffer(zip.outputStream));
  return path;
}

/** Makes a workbook with openpyxl. The script has `book` and its first `sheet`. */
export async function madeByOpenpyxl(path: string, script: string) {
  const imports = `
import sys, datetime, openpyxl
from openpyxl.styles import *
from openpyxl.chart import BarChart, Reference
from openpyxl.comments import Comment
from openpyxl.formatting.rule import CellIsRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table, TableColumn, TableFormula, TableStyleInfo
from openpyxl.worksheet.filters import AutoFilter
book = openpyxl.Workbook()
sheet = book.active
def name(key, text):
    entry = DefinedName(key, attr_text=text)
    book.defined_names.append(entry) if hasattr(book.defined_names, 'append') else book.defined_names.add(entry)
`;
  await python(`${imports}${script}\nbook.save(sys.argv[1])\nprint(0)`, path);
  return path;
}

/** What an expression gives when openpyxl has the file as `book`, and its stored results as `results`. */
export function seenByOpenpyxl(path: string, expression: string) {
  const script = `
import sys, json, openpyxl
book = openpyxl.load_workbook(sys.argv[1])
results = openpyxl.load_workbook(sys.argv[1], data_only=True)
print(json.dumps(${expression}, default=str))`;
  return python(script, keepSample(path));
}

/** A branded report: a table with a formula column and totals, and all that may refer to it. */
export const SALES_TEMPLATE = `
sheet.title = 'Sales data'
sheet['A1'] = 'Monthly sales'
sheet['A1'].font = Font(name='Georgia', size=16, bold=True, color='1F4E79')
sheet.merge_cells('A1:D1')
sheet.append([])
for row in [['Region', 'Units', 'Price', 'Amount'], ['Old 1', 1, 1, None], ['Old 2', 2, 2, None], ['Old 3', 3, 3, None]]:
    sheet.append(row)
for cell in sheet[3]:
    cell.font = Font(bold=True, color='FFFFFF')
    cell.fill = PatternFill('solid', fgColor='1F4E79')
amount = 'Sales[[#This Row],[Units]]*Sales[[#This Row],[Price]]'
for row in (4, 5, 6):
    sheet.cell(row, 1).font = Font(italic=True)
    sheet.cell(row, 3).number_format = '#,##0.00 "EUR"'
    sheet.cell(row, 4, '=' + amount).number_format = '#,##0.00'
sheet.append(['Total', '=SUBTOTAL(109,Sales[Units])', None, '=SUBTOTAL(109,Sales[Amount])'])
for cell in sheet[7]:
    cell.font = Font(bold=True)
table = Table(displayName='Sales', ref='A3:D7', totalsRowCount=1, autoFilter=AutoFilter(ref='A3:D6'))
table.tableColumns = [
    TableColumn(id=1, name='Region', totalsRowLabel='Total'),
    TableColumn(id=2, name='Units', totalsRowFunction='sum'),
    TableColumn(id=3, name='Price'),
    TableColumn(id=4, name='Amount', totalsRowFunction='sum', calculatedColumnFormula=TableFormula(attr_text=amount)),
]
table.tableStyleInfo = TableStyleInfo(name='TableStyleLight9', showRowStripes=True)
sheet.add_table(table)
sheet.column_dimensions['A'].width = 22
sheet['F4'] = 'beside'
sheet['F4'].comment = Comment('Keep me', 'Finance')
sheet['A12'] = 'Footnote'
sheet.conditional_formatting.add('B4:B6', CellIsRule(operator='greaterThan', formula=['15'], font=Font(color='FF0000')))
rule = DataValidation(type='whole', operator='greaterThan', formula1='0')
rule.add('B4:B6')
sheet.add_data_validation(rule)
name('Units', "'Sales data'!$B$4:$B$6")
summary = book.create_sheet('Summary')
summary['A1'] = "=SUM('Sales data'!B4:B6)"
summary['A2'] = "='Sales data'!B7*2"
chart = BarChart()
chart.title = 'Units by region'
chart.add_data(Reference(sheet, min_col=2, min_row=3, max_row=6), titles_from_data=True)
chart.set_categories(Reference(sheet, min_col=1, min_row=4, max_row=6))
summary.add_chart(chart, 'A4')
book.create_sheet('Notes')['A1'] = '=1+1'
`;

export const REGIONS = ['North', 'South', 'East', 'West', 'Centre', 'Islands', 'Abroad', 'Online'];

export const sales = (count: number) =>
  REGIONS.slice(0, count).map((region, index) => ({ price: 2.5, region, units: 10 * (index + 1) }));

const MAIN = 'http://schemas.openxmlformats.org/spreadsheetml/2006/main';
const OFFICE = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';

/** Adds a part that `owner` leads to by the id `kind`. `kind` is also the end of the relationship's and the content's type. */
export async function addPart(path: string, owner: string, kind: string, part: string, xml?: string) {
  const list = owner.replace(/[^/]+$/, '_rels/$&.rels');
  const empty = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships"></Relationships>';
  const old = (await partsOf(path))[list]?.text ?? empty;
  const type = `application/vnd.openxmlformats-officedocument.spreadsheetml.${kind}+xml`;
  const content = xml && {
    [part]: xml.replace(/^<\w+/, `$& xmlns="${MAIN}" xmlns:r="${OFFICE}"`),
    '[Content_Types].xml': (types) =>
      types.replace('</Types>', `<Override PartName="/${part}" ContentType="${type}"/>$&`),
  };
  const link = `<Relationship Id="${kind}" Type="${OFFICE}/${kind}" Target="/${part}"/>`;
  return changeParts(path, { [list]: old.replace('</Relationships>', `${link}$&`), ...content });
}

/** The text of all of a file's parts. */
export const allText = async (path: string) =>
  Object.values(await partsOf(path))
    .map(({ text }) => text)
    .join('\n');

/** A sheet's filled cells by their addresses, as exceljs reads them. A formula starts with `=`. */
export async function cellsIn(path: string, index = 0) {
  const cells = {};
  (await openBook(path)).worksheets[index].eachRow((row) =>
    row.eachCell((cell) => {
      if (cell.master === cell) cells[cell.address] = cell.formula ? `=${cell.formula}` : cell.value;
    }),
  );
  return cells;
}

/** Saves a workbook whose first sheet, Data, `make` fills. */
export async function made(path: string, make: (sheet: Sheet, book: Workbook) => unknown) {
  const book = new Workbook();
  make(book.addSheet('Data'), book);
  await book.save(path);
  return path;
}

export const amounts = (count: number, name = 'new') =>
  Array.from({ length: count }, (_, index) => ({ Name: `${name} ${index}`, Amount: index + 1 }));

export const addSales = (sheet: Sheet, count: number, corner = 'A1', total?: 'sum') =>
  sheet.addTable(corner, {
    name: 'Sales',
    columns: ['Name', { header: 'Amount', total }],
    data: amounts(count, 'secret').map(Object.values),
  });
