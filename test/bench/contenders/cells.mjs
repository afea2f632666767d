// Writes rows of 50 cells, half text and half numbers, and prints the seconds of each time that it does:
// node cells.mjs stream|memory|exceljs ROWS PATH [TIMES]
const [writer, count, path, times = 1] = process.argv.slice(2);
const ROWS = Number(count);
const COLUMNS = 50;

function rowAt(row) {
  const values = [];
  for (let column = 0; column < COLUMNS; column += 2) {
    values.push(row + column / 4, `Item ${(row * 31 + column) % 20_000}`);
  }
  return values;
}

const WRITERS = {
  async exceljs({ default: ExcelJS }) {
    const workbook = new ExcelJS.stream.xlsx.WorkbookWriter({ filename: path });
    const sheet = workbook.addWorksheet('Cells');
    for (let row = 0; row < ROWS; row++) sheet.addRow(rowAt(row)).commit();
    await workbook.commit();
  },
  async stream({ Workbook }) {
    const workbook = Workbook.stream(path);
    const sheet = workbook.addSheet('Cells');
    for (let row = 0; row < ROWS; row++) {
      sheet.appendRow(rowAt(row));
      await workbook.flush();
    }
    await workbook.save();
  },
  async memory({ Workbook }) {
    const workbook = new Workbook();
    const sheet = workbook.addSheet('Cells');
    for (let row = 0; row < ROWS; row++) sheet.appendRow(rowAt(row));
    await workbook.save(path);
  },
};

const library = await import(writer === 'exceljs' ? 'exceljs' : 'rowcast/workbook');
for (let time = 0; time < times; time++) {
  const start = performance.now();
  await WRITERS[writer](library);
  console.log((performance.now() - start) / 1000);
}
