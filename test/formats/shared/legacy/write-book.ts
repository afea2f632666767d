import { runJob } from '../../../../packages/output/index.js';
import { emptySheet, parseAddress, parseRange } from '../../../../packages/sheet/index.js';

function writeCell(out, column, value, style) {
  if (value === null) out.blank(column, style);
  else if (typeof value === 'number') out.number(column, value, style);
  else if (typeof value === 'boolean') out.boolean(column, value, style);
  else if (typeof value === 'string') out.text(column, value, style);
  else if (Buffer.isBuffer(value)) out.utf8(column, value, 0, value.length, style);
  else if ('digits' in value) out.digits(column, Buffer.from(value.digits), 0, value.digits.length, style);
  else if ('day' in value) out.date(column, value.day, value.ms ?? 0, style);
  else if ('ms' in value) out.time(column, value.ms, style);
  else if ('error' in value) out.error(column, value.error, style);
  else if ('runs' in value) out.richText(column, value.runs, style);
  else out.formula(column, { ...value, array: value.array && parseRange(value.array) }, style);
}

function toRows({ cells = {}, rows = {} }, styles) {
  const byRow = new Map();
  for (const [row, layout] of Object.entries(rows)) {
    byRow.set(Number(row), { layout: { ...layout, style: styles.add(layout.style) }, cells: [] });
  }
  for (const [address, given] of Object.entries(cells)) {
    const { row, column } = parseAddress(address);
    const [value, style] = Array.isArray(given) ? given : [given];
    if (!byRow.has(row)) byRow.set(row, { cells: [] });
    byRow.get(row).cells.push([column, value, styles.add(style)]);
  }
  return [...byRow].sort(([a], [b]) => a - b);
}

function toModel({ name, cells: _cells, rows: _rows, columns = [], merges = [], links = {}, ...rest }, index, styles) {
  return {
    ...emptySheet(name ?? `Sheet${index + 1}`),
    ...rest,
    columns: columns.map((layout) => layout && { ...layout, style: styles.add(layout.style) }),
    merges: merges.map((range) => parseRange(range)),
    links: Object.entries(links).map(([address, link]) => ({ ...parseAddress(address), ...link })),
  };
}

/**
 * Drives the writer that the path's extension picks, and gives the warnings. A sheet is a `SheetModel` in shorthand,
 * with `cells` by address (a value, or a value and a style) and the layouts of `rows` by index.
 */
export async function writeBook(path, sheets, { book = {}, open = undefined, ...options } = {}) {
  const { warnings } = await runJob(path, options, async (job) => {
    const prepared = sheets.map((sheet, index) => [toModel(sheet, index, job.styles), toRows(sheet, job.styles)]);
    const model = { properties: {}, names: [], lateStyles: true, ...book };
    const writer = await (open ? open(job.writerContext(model)) : job.openWriter(model));
    for (const [sheet, rows] of prepared) {
      const out = await writer.addSheet(sheet);
      for (const [row, { layout, cells }] of rows) {
        out.startRow(row, layout);
        for (const cell of cells.sort(([a], [b]) => a - b)) writeCell(out, ...cell);
        out.endRow();
        if (out.full) await out.flush();
      }
      await out.end();
    }
    await writer.finish();
    return {};
  });
  return warnings;
}

/** Cells down column A. */
export const down = (values) => Object.fromEntries(values.map((value, row) => [`A${row + 1}`, value]));

export const table = (name, range, columns, more = {}) => ({
  name,
  range: parseRange(range),
  columns: columns.map((column) => ({ name: column })),
  headerRow: true,
  totalsRow: false,
  filter: true,
  ...more,
});
