import { describeValue, MAX_TEXT_LENGTH, optionName, type Place, RowcastError } from '../core/index.js';
import type { Job } from '../output/index.js';
import { cutText, toAddress } from '../sheet/index.js';
import { type Column, type ColumnBatch, type TableSource, VectorBuilder } from '../table/index.js';
import type { SheetOptions } from './options.js';
import { type Spool, scratchSpool } from './spool.js';

export const LONG_TEXT_SHEET = 'Long text';

const COLUMNS: readonly Column[] = [
  { name: 'Sheet', type: 'text' },
  { name: 'Cell', type: 'text' },
  { name: 'Part', type: 'integer', precision: 5 },
  { name: 'Text', type: 'text' },
];

export const LONG_TEXT_HEADERS = COLUMNS.map(({ name }) => name);

/** A cell whose text was cut. A table's column is known only once its plan is fixed, so it is asked for late. */
export interface CutCell {
  sheet: string;
  row: number;
  column(): number;
}

/** Keeps the text that no cell can hold, and is the source of the sheet that shows it. */
export class LongText implements TableSource {
  readonly #job: Job;
  readonly #cells: CutCell[] = [];
  #unsaved: string[] = [];
  #spool: Spool | undefined;

  constructor(job: Job) {
    this.#job = job;
  }

  get used(): boolean {
    return this.#cells.length > 0;
  }

  /** Applies the `longText` option to a text over the limit, and gives the code to report it with. */
  take(
    text: string,
    policy: SheetOptions['longText'],
    cell: CutCell,
    place: Place,
  ): 'TEXT_OVERFLOWED' | 'TEXT_TRUNCATED' {
    if (policy === 'error') {
      throw new RowcastError(
        'LIMIT_EXCEEDED',
        `${describeValue(text)} has ${text.length} characters, and a cell holds ${MAX_TEXT_LENGTH}. Shorten it, set ${optionName('longText')} to 'overflow' or 'truncate', or export CSV.`,
        place,
      );
    }
    if (policy === 'truncate') return 'TEXT_TRUNCATED';
    this.#cells.push(cell);
    this.#unsaved.push(text);
    return 'TEXT_OVERFLOWED';
  }

  /** Moves what was taken out of memory. */
  async save(): Promise<void> {
    const texts = this.#unsaved;
    this.#unsaved = [];
    for (const text of texts) {
      this.#spool ??= scratchSpool(this.#job.createScratch());
      await this.#spool.put(Buffer.from(text));
    }
  }

  async *batches(): AsyncGenerator<ColumnBatch> {
    await this.save();
    const builders = COLUMNS.map(({ type }) => new VectorBuilder(type));
    for (const { sheet, row, column } of this.#cells) {
      let rest = String(await this.#spool?.take());
      let length = 0;
      while (rest !== '') {
        const part = cutText(rest, MAX_TEXT_LENGTH);
        rest = rest.slice(part.length);
        for (const [index, value] of [sheet, toAddress(row, column()), ++length, part].entries())
          builders[index].value(value);
      }
      yield { columns: COLUMNS, length, vectors: builders.map((builder) => builder.finish()) };
    }
  }
}
