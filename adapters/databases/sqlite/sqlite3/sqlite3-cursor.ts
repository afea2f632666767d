import type { ColumnBatch, ReadContext } from '../../../../packages/table/index.js';
import { noResultSet, type SqlQuery } from '../../shared/index.js';
import type { Sqlite3Database, Sqlite3Row, Sqlite3Statement } from '../driver.js';
import { RowBatch, withNumbers } from '../row-batch.js';
import { bindingsOf, onlyStatement } from '../sql-text.js';
import { all, call } from './call.js';
import { describe } from './describe.js';
import { driverShape, exactShape, type RowShape } from './row-shapes.js';

/** The driver leaves a bigint unbound. As text, it still equals the integer in a column. */
function withoutBigint(value: unknown): unknown {
  if (typeof value !== 'bigint') return value;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

/** Counts a statement's columns from its program, without running it. */
async function widthOf(database: Sqlite3Database, sql: string): Promise<number> {
  if (/^explain\b/i.test(sql)) return 0;
  const result = (await all(database, `explain ${sql}`)).find(({ opcode }) => opcode === 'ResultRow');
  if (!result) throw noResultSet();
  return Number(result.p2);
}

/** Steps through a statement row by row. The driver's `each` cannot be paused, and would pile the rows up. */
export class Sqlite3Cursor {
  done = false;
  #shape: RowShape | undefined;
  #statement: Sqlite3Statement | undefined;
  #batch: RowBatch | undefined;

  constructor(
    readonly database: Sqlite3Database,
    readonly query: SqlQuery<Sqlite3Database>,
    readonly context: ReadContext,
  ) {}

  async #open(): Promise<[RowShape, Sqlite3Statement]> {
    const { database, query, context } = this;
    const sql = onlyStatement(query.sql);
    const width = await widthOf(database, sql);
    const params = bindingsOf(sql, query.params).map(([, value]) => withoutBigint(value));
    const columns = await describe(database, sql);
    const shape = columns?.length === width ? exactShape(sql, columns) : driverShape(sql, width, context);
    const statement = await new Promise<Sqlite3Statement>((resolve, reject) => {
      const preparing = database.prepare(shape.sql, (error) => (error ? reject(error) : resolve(preparing)));
    });
    [this.#shape, this.#statement] = [shape, statement];
    await call((done) => statement.bind(params, done));
    return [shape, statement];
  }

  async next(): Promise<ColumnBatch> {
    const [shape, statement] = this.#shape && this.#statement ? [this.#shape, this.#statement] : await this.#open();
    for (;;) {
      this.context.signal.throwIfAborted();
      const row = await call<Sqlite3Row>((done) => statement.get(done));
      this.#batch ??= new RowBatch(shape.columns(row), this.query.wantsRecords ? withNumbers : undefined);
      this.done = row === undefined;
      if (row === undefined || this.#batch.add(shape.values(row))) return this.#batch.take();
    }
  }

  close(): Promise<void> {
    return new Promise((resolve) => (this.#statement ? this.#statement.finalize(() => resolve()) : resolve()));
  }
}
