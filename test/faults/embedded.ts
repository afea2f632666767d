import { expect, it } from 'vitest';
import { type ExportData, type ExportOptions, exportQuery } from '../../packages/rowcast/index.js';
import { tempFiles } from '../support/files.js';
import { eventually, FORMATS, failedExport, StalledConsumer } from './databases.js';

/** A database in the process, which the suites over knex and servers do not reach. */
export interface Embedded {
  query(sql: string): ExportData;
  sql: { endless: string; failsLate: string; asleep: string };
}

const boom = () => {
  throw new Error('boom');
};

/** The faults of query-faults.test.ts. After each, the one connection must serve the next query. */
export function survivesFaults({ query, sql }: Embedded) {
  const file = tempFiles();
  const works = async () => expect(await exportQuery(query('select 1'), file('next.csv'))).toMatchObject({ rows: 1 });
  function abortAmongRows(): ExportOptions {
    const controller = new AbortController();
    return { signal: controller.signal, onProgress: ({ rows }) => rows > 0 && controller.abort() };
  }
  const faults: [name: string, code: string, sql: string, options?: () => ExportOptions][] = [
    ['bad SQL', 'QUERY_FAILED', 'selec 1'],
    ['a missing table', 'QUERY_FAILED', 'select * from nowhere'],
    ['a late SQL error', 'QUERY_FAILED', sql.failsLate, () => ({ lookahead: 10 })],
    ['no result set', 'NO_RESULT_SET', 'drop table if exists nowhere'],
    ['several result sets', 'MULTIPLE_RESULT_SETS', `select 1; ${sql.endless}`],
    ['an unknown column', 'UNKNOWN_COLUMN', sql.endless, () => ({ select: ['m'] })],
    ['a map that throws', 'CALLBACK_FAILED', sql.endless, () => ({ columns: { n: { map: boom } } })],
    ['an onProgress that throws', 'CALLBACK_FAILED', sql.endless, () => ({ onProgress: ({ rows }) => rows && boom() })],
    ['maxRows', 'LIMIT_EXCEEDED', sql.endless, () => ({ maxRows: 3000 })],
    ['a signal that has fired', 'ABORTED', sql.endless, () => ({ signal: AbortSignal.abort() })],
    ['a signal among the rows', 'ABORTED', sql.endless, abortAmongRows],
    ['a timeout among the rows', 'TIMEOUT', sql.endless, () => ({ timeout: 40 })],
    ['a timeout before the first row', 'TIMEOUT', sql.asleep, () => ({ timeout: 100 })],
  ];
  it.each(faults.map((fault, at) => ({ name: fault[0], fault, format: FORMATS[at % FORMATS.length] })))(
    'fails cleanly on $name, to $format',
    async ({ fault: [, code, text, options], format }) => {
      const error = await failedExport(query(text), format, options?.());
      expect(error.code, error.message).toBe(code);
      await works();
    },
  );

  it('stops reading for a stalled consumer, until a signal', async () => {
    const consumer = new StalledConsumer();
    const controller = new AbortController();
    const options = { format: 'csv', signal: controller.signal } as const;
    const failure = exportQuery(query(sql.endless), consumer, options).catch((error) => error);
    await eventually(() => consumer.stalled).toBe(true);
    controller.abort();
    expect(await failure).toMatchObject({ code: 'ABORTED' });
    await works();
  });
}
