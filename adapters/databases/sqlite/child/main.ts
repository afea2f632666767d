// The program of the child process, which reads one SQLite file for its parent.
import { Socket } from 'node:net';
import { Worker } from 'node:worker_threads';
import type { ColumnBatch } from '../../../../packages/table/index.js';
import { borrow } from '../../shared/index.js';
import type { SqliteDatabase } from '../driver.js';
import { openFile } from '../open-file.js';
import { readSqlite } from '../read-sqlite.js';
import { writeAnswer } from './frames.js';
import { type Answer, type Request, toFailure } from './messages.js';

/** The standard input ends when the parent does, however it dies. Only another thread can notice that during a sort. */
const WATCHER = `
const input = new (require('node:net').Socket)({ fd: 0, writable: false });
input.on('error', () => {}).on('close', () => process.kill(process.pid, 'SIGKILL')).resume();`;

const answers = new Socket({ fd: 3, readable: false });
let database: SqliteDatabase & { inTransaction: boolean; exec(sql: string): unknown };
let batches: AsyncGenerator<ColumnBatch> | undefined;

async function serve(request: Request): Promise<void> {
  switch (request.kind) {
    case 'open':
      database = (await openFile(request.path, false)).client as typeof database;
      return;
    case 'exec':
      database.exec(request.sql);
      return;
    case 'start':
      batches = readSqlite({ ...request.query, acquire: async () => borrow(database) }, new AbortController());
      return;
    case 'next':
      return;
    case 'stop':
      await batches?.return(undefined);
      batches = undefined;
  }
}

async function answer(request: Request): Promise<void> {
  let result: Omit<Answer, 'inTransaction'>;
  try {
    await serve(request);
    result = request.kind === 'start' || request.kind === 'next' ? { batch: (await batches?.next())?.value } : {};
  } catch (error) {
    result = { failure: toFailure(error) };
  }
  writeAnswer(answers, { ...result, inTransaction: Boolean(database?.inTransaction) });
}

new Worker(WATCHER, { eval: true, execArgv: [], env: {} });
// A terminal or a service manager signals both processes, and the parent may want to finish its work first.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => {});
let last = Promise.resolve();
process.on('message', (request: Request) => {
  last = last.then(() => answer(request));
});
