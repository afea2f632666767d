import { describe, expect, it } from 'vitest';
import { toSource } from '../../adapters/index.js';

describe('data that holds no table', () => {
  it.each([
    [undefined, /undefined/],
    ['select 1', /\{ client, sql \}/],
    [Promise.resolve([]), /Await it/],
    [function* rows() {}, /Call it/],
    [{ sql: 'select 1' }, /needs its database/],
    [{ client: {}, query: 'select 1' }, /SQL text goes in/],
    [{ a: [1], b: 2 }, /column arrays/],
    [Buffer.from('a,b'), /column arrays/],
  ])('is an error with a remedy (%#)', (data, message) => {
    expect(() => toSource(data)).toThrow(expect.objectContaining({ code: 'INVALID_SOURCE' }));
    expect(() => toSource(data)).toThrow(message);
  });

  it('is not repeated in the message if it may be a URL', () => {
    expect(() => toSource('postgres://me:hunter2@db/shop')).toThrow(/^(?!.*hunter2)/);
  });
});

it('takes arrays named client and sql for columns', () => {
  expect(toSource({ client: ['Acme'], sql: ['select 1'] })).toMatchObject({ selected: true });
});
