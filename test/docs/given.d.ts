// What the manual's snippets take for granted. A snippet that declares one of these names uses its own.
// biome-ignore-all lint/correctness/noUnusedVariables: the snippets use them

/** A value of the application or of another library, whose use is not checked. */
// biome-ignore lint/suspicious/noExplicitAny: nothing is known of it
type Theirs = any;

declare const knex: typeof import('knex').default;
declare const db: import('knex').Knex;
declare const pool: import('pg').Pool;
declare const byMonth: import('knex').Knex.QueryBuilder, byRegion: import('knex').Knex.QueryBuilder;
declare const workbook: import('rowcast/workbook').Workbook;
declare const sheet: ReturnType<typeof workbook.addSheet>;
declare const sheets: import('rowcast/read').LoadedWorkbook['sheets'];

declare const res: import('node:http').ServerResponse;
declare const upload: import('node:stream').Writable;
declare const createServer: typeof import('node:http').createServer;
declare const createWriteStream: typeof import('node:fs').createWriteStream;
declare const pipeline: typeof import('node:stream/promises').pipeline;
declare const app: { get(path: string, handler: (request: Theirs, response: Theirs) => unknown): void };

declare const rows: Theirs[], lines: Theirs[], entries: AsyncIterable<Theirs>;
declare const today: string, since: Date;
declare const orders: Theirs, frame: Theirs, connection: Theirs, transaction: Theirs;
declare const Order: Theirs, Customer: Theirs, prisma: Theirs, Prisma: Theirs, sql: Theirs;
declare const insert: Theirs, logger: Theirs, startImport: Theirs, alertOnCall: Theirs;
declare class Money {
  cents: number;
}

// The types of Node 20 lack it.
declare module 'node:sqlite';
// The tests do not install these.
declare module '@aws-sdk/lib-storage';
declare module '@nestjs/common';

// Jest's globals.
declare const test: Theirs, expect: Theirs, afterAll: Theirs;
