import { readFileSync } from 'node:fs';
import { Readable } from 'node:stream';
import { runInNewContext } from 'node:vm';
import { describe, expect, it } from 'vitest';
import { convertWorkbook } from '../../packages/convert/index.js';
import { messageOf } from '../../packages/core/index.js';
import { readWorkbook } from '../../packages/read/index.js';
import { exportBuffer } from '../../packages/rowcast/index.js';
import { testDatabase } from '../support/databases.js';
import { exporters } from '../support/exported.js';
import { tempFiles } from '../support/files.js';

const { csv, xlsx } = exporters();
const file = tempFiles();
const db = testDatabase('sqlite');

const TIME = Date.UTC(2024, 1, 3);
const foreignDate = runInNewContext(`new Date(${TIME})`);
const foreignBytes = (bytes: Uint8Array) => runInNewContext('Uint8Array.from(bytes)', { bytes });
const rows = [{ day: new Date(TIME) }];

describe('values of another realm, as under Jest', () => {
  it.each(['xlsx', 'xml', 'xls'] as const)('are dates in the properties and rules of %s', async (format) => {
    const write = (date: Date) =>
      exportBuffer(rows, {
        format,
        properties: { created: date },
        columns: { day: { validation: { type: 'date', greaterThan: date } } },
      });
    expect(Buffer.compare(await write(foreignDate), await write(new Date(TIME)))).toBe(0);
  });

  it('are bytes to read, and a template', async () => {
    const template = foreignBytes(readFileSync((await xlsx([{ id: 1 }], { sheet: 'First' })).path));
    for (const input of [template.buffer, Readable.from([template])]) {
      expect((await readWorkbook(input)).sheets[0].name).toBe('First');
    }
    expect((await xlsx(rows, { template, sheet: 'Second' })).rows).toEqual([['id'], [1]]);
  });

  it('are dates that a filter of convert gives', async () => {
    const path = file('out.csv');
    await convertWorkbook((await xlsx([{ id: 1 }])).path)
      .cells(() => ({ value: foreignDate }))
      .save(path);
    expect(readFileSync(path, 'utf8')).toContain('2024-02-03');
  });

  it('are dates in the bindings of SQLite', async () => {
    const query = { client: db.client(), sql: 'select cast(? as integer) as n', params: [foreignDate] };
    expect(await csv(query)).toEqual([['n'], [String(TIME)]]);
  });

  it('are promises that were not awaited', async () => {
    const promise = runInNewContext('Promise.resolve([])');
    await expect(csv(promise)).rejects.toThrow('Await it first.');
    await expect(readWorkbook(promise)).rejects.toThrow('a promise');
  });

  it('are errors with a message, and timeouts', async () => {
    expect(messageOf(runInNewContext('new AggregateError([new Error("refused")])'))).toBe('refused');
    const signal = AbortSignal.abort(runInNewContext('Object.assign(new Error("late"), { name: "TimeoutError" })'));
    await expect(readWorkbook(Buffer.from('a'), { signal })).rejects.toMatchObject({ code: 'TIMEOUT' });
  });
});
