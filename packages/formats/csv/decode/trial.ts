import { RowcastError } from '../../../core/index.js';
import type { DecodeLimits } from '../../../sheet/index.js';
import { type Dialect, type Findings, RecordSplitter } from './record-splitter.js';
import { isBlank, readRecords, type Text } from './records.js';

/** What one dialect makes of a text. */
export interface Trial {
  dialect: Dialect;
  findings: Findings;
  /** The first records that are not blank. */
  sample: { row: number; fields: string[] }[];
  /** How many records are not blank. */
  records: number;
  /** The commonest number of fields above one, or 1 if no record has more. */
  width: number;
  /** How many records have another number. */
  uneven: number;
  /** How many records have several fields, and how many have one although they come after such a record. */
  split: number;
  unsplit: number;
  last: { row: number; width: number };
  /** The limit that ended the trial early, as an open quote in a large file does. */
  failure?: RowcastError;
}

const SAMPLE_RECORDS = 50;

export async function tryDialect(text: Text, dialect: Dialect, limits: DecodeLimits): Promise<Trial> {
  const splitter = new RecordSplitter(dialect);
  const counts = new Map<number, number>();
  const sample: Trial['sample'] = [];
  const last = { row: -1, width: 0 };
  let [row, records, split, unsplit] = [-1, 0, 0, 0];
  let failure: RowcastError | undefined;
  try {
    for await (const run of readRecords(text, splitter, limits)) {
      for (const fields of run) {
        row++;
        if (isBlank(fields)) continue;
        if (records++ < SAMPLE_RECORDS) sample.push({ row, fields });
        last.row = row;
        last.width = fields.length;
        if (fields.length > 1) {
          split++;
          counts.set(fields.length, (counts.get(fields.length) ?? 0) + 1);
        } else if (split > 0) unsplit++;
      }
    }
  } catch (error) {
    if (!(error instanceof RowcastError && error.code === 'LIMIT_EXCEEDED')) throw error;
    failure = error;
  }
  const [width, even] = [...counts].sort((a, b) => b[1] - a[1])[0] ?? [1, records];
  const { findings } = splitter;
  return { dialect, findings, sample, records, width, uneven: records - even, split, unsplit, last, failure };
}
