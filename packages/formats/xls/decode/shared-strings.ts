import type { Warnings } from '../../../core/index.js';
import type { ResolvedFont, RichRun } from '../../../sheet/index.js';
import { runFont, type SharedStrings } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { type Dialect, RecordReader } from './record-reader.js';
import { type BiffRecord, eachRecord, reportMalformed } from './records.js';

function richRuns(
  text: string,
  starts: readonly [number, number][],
  fonts: readonly ResolvedFont[],
): RichRun[] | undefined {
  const runs: RichRun[] = [{ text: text.slice(0, starts[0][0]) }];
  for (const [i, [start, font]] of starts.entries()) {
    runs.push({ text: text.slice(start, starts[i + 1]?.[0]), font: fonts[font] && runFont(fonts[font]) });
  }
  const filled = runs.filter((run) => run.text !== '');
  return filled.length > 0 && filled.map((run) => run.text).join('') === text ? filled : undefined;
}

export function readSharedStrings(
  globals: readonly BiffRecord[],
  dialect: Dialect,
  fonts: readonly ResolvedFont[],
  warnings: Warnings,
): SharedStrings {
  const strings: SharedStrings = { texts: [], runs: new Map() };
  const read = (record: BiffRecord): void => {
    if (record.type !== RECORD.SST) return;
    const reader = new RecordReader(dialect, record, 8);
    // Writers state too few strings as well as too many, so the count decides only whether an unreadable rest matters.
    const stated = record.data.readUInt32LE(4);
    while (!reader.ended) {
      try {
        const text = reader.text(reader.u16());
        const runs = reader.runs.length > 0 ? richRuns(text, reader.runs, fonts) : undefined;
        if (runs) strings.runs.set(strings.texts.length, runs);
        strings.texts.push(text);
      } catch (error) {
        if (strings.texts.length < stated) throw error;
        return;
      }
    }
  };
  // A cell that needs one of the missing strings fails by itself.
  eachRecord(globals, read, (record) => reportMalformed(warnings, record));
  return strings;
}
