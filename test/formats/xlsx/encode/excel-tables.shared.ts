import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { StyleSheet, tableXml } from '../../../../packages/formats/xlsx/encode/index.js';
import { hasPython, python } from '../../../support/outside-tools.js';
import { table } from './books.js';

const folder = fileURLToPath(new URL('../../../../../shared/data/excel-made/', import.meta.url));
const paths = readdirSync(folder)
  .filter((name) => name.startsWith('table'))
  .map((name) => folder + name);

const READ_TABLES = `import json, sys, zipfile
from xml.etree.ElementTree import fromstring
from openpyxl.worksheet.table import Table
found = []
for path in sys.argv[1:]:
    archive = zipfile.ZipFile(path)
    for part in [name for name in archive.namelist() if name.startswith('xl/tables/')]:
        xml = archive.read(part).decode()
        t = Table.from_tree(fromstring(xml))
        s = t.tableStyleInfo
        columns = [dict(name=c.name, total=None if c.totalsRowFormula else c.totalsRowFunction, totalLabel=c.totalsRowLabel,
                        totalFormula=c.totalsRowFormula and c.totalsRowFormula.attr_text,
                        formula=c.calculatedColumnFormula and c.calculatedColumnFormula.attr_text) for c in t.tableColumns]
        found.append(dict(xml=xml, id=t.id, name=t.displayName, ref=t.ref, columns=columns, options=dict(
            style=s.name, headerRow=t.headerRowCount != 0, totalsRow=bool(t.totalsRowCount), filter=bool(t.autoFilter),
            bandedRows=s.showRowStripes, bandedColumns=s.showColumnStripes, firstColumn=s.showFirstColumn, lastColumn=s.showLastColumn)))
print(json.dumps(found))`;

/** Without the declaration and the style ids, which each file numbers in its own order, and with attributes sorted. */
function normal(xml) {
  return (
    xml
      .replace(/^<\?.*\?>\s*| dataDxfId="\d+"/g, '')
      .replaceAll('&#xA;', '&#10;')
      // Excel 2007 leaves a table's own name out of its totals.
      .replace(/(?<=<totalsRowFormula>SUM\()Table1/g, '')
      .replace(/(?: \w+="[^"]*")+/g, (attributes) =>
        attributes
          .match(/ \w+="[^"]*"/g)
          .sort()
          .join(''),
      )
  );
}

describe.runIf(hasPython())('tables', () => {
  it("equal Excel's own", async () => {
    const all = JSON.parse(JSON.stringify(await python(READ_TABLES, ...paths)), (_, value) => value ?? undefined);
    // Alternative text is not among our options.
    const comparable = all.filter(({ xml }) => !/altText|extLst/.test(xml));
    expect(comparable.length).toBeGreaterThan(30);
    for (const { xml, id, name, ref, columns, options } of comparable) {
      const model = table(name, ref, columns, { style: undefined, ...options });
      expect(normal([...tableXml(model, id, new StyleSheet(), () => false)].join(''))).toBe(normal(xml));
    }
  });
});
