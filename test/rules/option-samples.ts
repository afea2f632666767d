import { SOURCE_OPTION_CHECKS } from '../../adapters/index.js';
import { EDIT_CHECKS, PLACEMENT_CHECKS } from '../../packages/edit/index.js';
import { SHEET_OPTION_CHECKS, TABLE_CHECKS } from '../../packages/export/index.js';
import { COLUMN_CHECKS, COMPUTED_CHECKS } from '../../packages/export/option-checks.js';
import { CSV_CHECKS } from '../../packages/formats/csv/encode/options.js';
import { FILE_OPTION_CHECKS } from '../../packages/output/index.js';
import { exportBuffer } from '../../packages/rowcast/index.js';

export type Options = Record<string, unknown>;

/** An export with an option, and the same export without it. */
export interface Trial {
  name: string;
  with: Options;
  without: Options;
}

const style = { font: { italic: true } };

const SHEET = {
  visibility: 'hidden',
  active: true,
  selected: true,
  firstVisible: true,
  selection: 'B2',
  zoom: 150,
  rightToLeft: true,
  hideZeros: true,
  gridlines: false,
  pageLayoutView: true,
  tabColor: 'red',
  protection: true,
  print: { orientation: 'landscape' },
  sheet: 'Other',
  select: ['name', 'id'],
  omit: ['name'],
  theme: 'report',
  headers: 'humanized',
  style,
  headerStyle: style,
  rowStyle: () => style,
  wrap: true,
  columnComments: true,
  splitBy: 'id',
  charts: [{ type: 'column', series: ['price'] }],
  columns: { price: { map: () => 0 } },
  computed: [{ header: 'twice', formula: '[@id]*2' }],
  formats: { float: '0.000', decimal: '0.000' },
  table: { style: 'Light 2' },
  header: false,
  autofilter: false,
  freeze: 'B2',
  title: 'Stock',
  startAt: 'C3',
  autofit: { minWidth: 30 },
  lookahead: 0,
  timeZone: 'Asia/Tokyo',
  nullText: 'none',
  infinityText: 'endless',
  longNumbers: 'number',
  longText: 'error',
  rowsPerSheet: 1,
  maxRows: 1,
};
const LOOK = {
  header: 'Heading',
  numberFormat: '0.0000',
  width: 33,
  hidden: true,
  style,
  headerStyle: style,
  conditionalFormat: { type: 'dataBar' },
  wrap: true,
  validation: { type: 'list', values: ['a', 'b'] },
  group: 'Group',
  note: 'A note',
  link: 'https://example.com/{id}',
  total: 'sum',
  totalLabel: 'All',
};
const COLUMN = { ...LOOK, type: 'timestamp', dateUnit: 'seconds', map: () => 7 };
const COMPUTED = { ...LOOK, formula: '[@id]*3', value: () => 9 };
const TABLE = {
  name: 'Stock',
  style: 'Dark 2',
  bandedRows: false,
  bandedColumns: true,
  firstColumn: true,
  lastColumn: true,
};
const SOURCE = { converters: [{ type: String, convert: () => 'converted' }], index: true, indexLabel: 'position' };
const FILE = {
  format: 'xml',
  gzip: true,
  csv: { quote: 'all' },
  encoding: 'utf-16le',
  compression: 0,
  indent: true,
  properties: { title: 'Stock' },
  password: 'secret',
  filename: 'stock.gz',
  tempDir: '.',
  maxTempBytes: 0,
  signal: AbortSignal.abort(),
  timeout: 60_000,
  onProgress: () => {
    throw new Error('It was called.');
  },
  strict: true,
};
const CSV = {
  dialect: 'plain',
  delimiter: ';',
  decimal: ',',
  newline: '\n',
  encoding: 'utf-16le',
  bom: false,
  quote: 'all',
  dateFormat: 'dd.MM.yyyy',
  timestampFormat: 'dd.MM.yyyy HH:mm',
  null: 'NULL',
};
const EDIT = { append: true, template: await exportBuffer([{ id: 1 }], { sheet: 'Template' }) };
const PLACEMENT = { ifSheetExists: 'replace', intoTable: 'Stock' };

const computed = { header: 'twice', formula: '[@id]*2', value: () => 4 };

/** Each of the product's option tables, with sample values, and where its options go. */
const TABLES: [prefix: string, checks: object, samples: Options, place?: (given: Options) => Options][] = [
  ['', SHEET_OPTION_CHECKS, SHEET],
  ['', SOURCE_OPTION_CHECKS, SOURCE],
  ['', FILE_OPTION_CHECKS, FILE],
  ['', EDIT_CHECKS, EDIT],
  ['', PLACEMENT_CHECKS, PLACEMENT],
  ['columns.', COLUMN_CHECKS, COLUMN, (price) => ({ columns: { price } })],
  ['computed.', COMPUTED_CHECKS, COMPUTED, (given) => ({ computed: [{ ...computed, ...given }] })],
  ['table.', TABLE_CHECKS, TABLE, (table) => ({ table: Object.keys(table).length > 0 ? table : undefined })],
  ['csv.', CSV_CHECKS, CSV, (csv) => ({ csv })],
];

/** What some options need beside them to have anything to act on. */
const COMPANY: Record<string, Options> = {
  longText: { columns: { name: { map: () => 'x'.repeat(40_000) } } },
  strict: { columns: { name: { map: () => '\ud800' } } },
};

export const UNSAMPLED = TABLES.flatMap(([prefix, checks, samples]) =>
  Object.keys(checks).flatMap((key) => (key in samples ? [] : prefix + key)),
);

export const TRIALS: Trial[] = TABLES.flatMap(([prefix, checks, samples, place = (given) => given]) =>
  Object.keys(checks).map((key) => {
    const name = prefix + key;
    return { name, with: { ...COMPANY[name], ...place({ [key]: samples[key] }) }, without: COMPANY[name] ?? place({}) };
  }),
);
