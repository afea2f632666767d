import { MAX_COLUMNS, MAX_ROWS } from '../../../core/index.js';
import { type DecodedSheet, rangeContains, sameName } from '../../../sheet/index.js';
import { type KeptCells, pointValue } from '../encode/index.js';
import type { Area } from './references/index.js';
import type { Layer } from './sheet/index.js';
import { TableLayer } from './table/index.js';

/**
 * Completes what new charts show of one of the source's sheets, with the cells that its layers leave as they are.
 * `staleFormulas` are where stored results no longer hold.
 */
export async function keepSourceCells(
  kept: KeptCells,
  sheet: DecodedSheet,
  layers: readonly Layer[],
  staleFormulas: readonly Area[],
): Promise<void> {
  const stale = staleFormulas.filter((area) => sameName(area.sheet, sheet.name)).map(({ range }) => range);
  for (const [pass, layer] of layers.entries()) {
    if (!(layer instanceof TableLayer)) {
      kept.unseen.push(...layer.changed.map((range) => ({ range, pass })));
      continue;
    }
    // A table's new rows are put in the order of its columns only later, so they were not kept. What follows may have moved.
    const { data, bottom, rows } = layer.slot;
    const below = { top: Math.min(bottom, data.bottom) + 1, left: 0, bottom: MAX_ROWS, right: MAX_COLUMNS };
    const ranges = bottom === data.bottom ? [rows] : [rows, below];
    stale.push(...ranges);
    kept.unseen.push(...ranges.map((range) => ({ range })));
  }
  kept.takeColumns((await sheet.layout()).columns);
  for await (const rows of sheet.rows(true)) {
    for (const { row, cells, layout } of rows) {
      if (layout) kept.takeRow(row, layout);
      for (const { column, type, stored, detail, style } of cells) {
        if (type === 'blank' || !kept.wants(row, column) || layers.some((layer) => layer.replaces(row, column)))
          continue;
        const known = !detail?.uncalculated && !stale.some((range) => rangeContains(range, row, column));
        kept.take({
          row,
          column,
          value: known ? pointValue(stored) : undefined,
          format: style.numberFormat ?? 'General',
        });
      }
    }
  }
}
