import { PassThrough } from 'node:stream';
import knex from 'knex';
import pg from 'pg';
import { describe, expect, it } from 'vitest';
import { exporters } from '../../support/exported.js';

const { csv, xlsx } = exporters();
const loop: Record<string, unknown> = {};
loop.self = loop;
const UNWRITABLE = { pool: new pg.Pool(), stream: new PassThrough(), knex: knex({ client: 'pg' }), loop };

describe('omit in rows', () => {
  it.each(Object.entries(UNWRITABLE))('does not look at a %s that it leaves out', async (_, client) => {
    const expected = [['id'], ['1']];
    expect(await csv([{ client, id: 1 }], { omit: ['client'] })).toEqual(expected);
    expect(await csv([{ id: 1, job: { client } }], { omit: ['job.client'] })).toEqual(expected);
    expect(await csv([[1, client]], { select: ['id', 'client'], omit: ['client'] })).toEqual(expected);
    expect(await csv([[1, client]], { omit: ['Column2'] })).toEqual([['Column1'], ['1']]);
  });

  it('runs no getter and no converter for the key', async () => {
    const fail = () => expect.unreachable();
    const row = Object.defineProperty({ id: 1, seen: new Date() }, 'lazy', { enumerable: true, get: fail });
    const converters = [{ type: Date, convert: fail }];
    expect(await csv([row], { omit: ['lazy', 'seen'], converters })).toEqual([['id'], ['1']]);
  });

  it('still refuses a name that no row has', async () => {
    const rows = [{ id: 1, user: { token: 'x' } }];
    await expect(csv(rows, { omit: ['users'] })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
    await expect(csv(rows, { omit: ['user.tokn'] })).rejects.toMatchObject({ code: 'UNKNOWN_COLUMN' });
    expect(await csv(rows, { omit: ['user', 'user.token'] })).toEqual([['id'], ['1']]);
  });

  it('leaves the key to links, splitBy and callbacks', async () => {
    const rows = [{ name: 'a', user: { id: 7, client: UNWRITABLE.pool }, city: 'Oslo', rank: 2 }];
    const name = { link: 'https://example.com/{user.id}', map: (value, row) => value + row.rank };
    const result = await xlsx(rows, { omit: ['user', 'city', 'rank'], splitBy: 'city', columns: { name } });
    expect(result.sheet.name).toBe('Oslo');
    expect(result.rows).toEqual([['name'], [{ text: 'a2', hyperlink: 'https://example.com/7' }]]);
  });
});
