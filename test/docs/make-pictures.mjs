// npm run pictures: draws the files that the manual's programs write. Needs LibreOffice 7.4 or newer, pdftoppm,
// ImageMagick, and Calibri or Carlito.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { saveFilesOf } from './saved-files.mjs';

const DOCS = fileURLToPath(new URL('../../docs', import.meta.url));
/** From here a program finds rowcast and the tests' packages. */
const CACHE = fileURLToPath(new URL('../node_modules/.cache', import.meta.url));
const WHOLE_SHEETS = 'pdf:calc_pdf_Export:{"SinglePageSheets":{"type":"boolean","value":"true"}}';

/** `sheets` names the picture of each sheet in turn. */
const PICTURES = [
  { programs: ['demo.mjs'], file: 'demo', sheets: ['demo'] },
  {
    page: 'guides/getting-started.md',
    programs: ['seed.mjs', 'report.mjs'],
    file: 'orders',
    sheets: ['getting-started'],
  },
  { programs: ['report.mjs'], file: 'report', sheets: ['report'] },
  { programs: ['invoices.mjs'], file: 'invoices', sheets: ['invoices'] },
  { programs: ['template.mjs'], file: 'report', sheets: ['template'] },
  { programs: ['workbook-styles.mjs'], file: 'styles', sheets: ['styles'] },
  { programs: ['workbook-report.mjs'], file: 'sales-report', sheets: ['workbook', 'rules'] },
];

mkdirSync(CACHE, { recursive: true });
const scratch = mkdtempSync(join(CACHE, 'pictures-'));
const profile = `-env:UserInstallation=${pathToFileURL(join(scratch, 'office'))}`;
try {
  for (const { page, programs, file, sheets } of PICTURES) {
    const cwd = join(scratch, sheets[0]);
    const run = (command, ...args) => execFileSync(command, args, { cwd, stdio: 'pipe' });
    mkdirSync(cwd);
    if (page) saveFilesOf(join(DOCS, page), cwd);
    else cpSync(join(DOCS, 'examples'), cwd, { recursive: true });
    for (const program of programs) run(process.execPath, program);
    run('soffice', profile, '--headless', '--convert-to', WHOLE_SHEETS, `${file}.xlsx`);
    for (const [index, name] of sheets.entries()) {
      const picture = join(DOCS, 'pictures', name);
      run('pdftoppm', '-png', '-r', '120', '-f', `${index + 1}`, '-singlefile', `${file}.pdf`, picture);
      const margin = ['-bordercolor', 'white', '-border', '10'];
      run('mogrify', ...margin, '-trim', '+repage', ...margin, '-strip', `${picture}.png`);
      console.log(`${picture}.png`);
    }
  }
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
