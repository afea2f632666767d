import { type ChildProcess, fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Readable } from 'node:stream';
import { ownFolder, releaseBuffer, unlessAborted } from '../../../../packages/core/index.js';
import type { ColumnBatch } from '../../../../packages/table/index.js';
import { type Connection, connectionLost } from '../../shared/index.js';
import type { ChildDatabase } from '../driver.js';
import type { Query } from '../start-statement.js';
import { readAnswers } from './frames.js';
import { type Answer, type Request, toError } from './messages.js';

const PROGRAM = '../../adapters/databases/sqlite/child/main.js';
/** How long a statement that nobody waits for may hold up the next, before the process is killed. */
const PATIENCE_MS = 250;

/** Stands for the database that a child process has open. It runs one statement at a time. */
class Child implements ChildDatabase {
  inTransaction = false;
  readonly #process: ChildProcess;
  readonly #waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];
  readonly #ended: Promise<void>;
  #lost: Error | undefined;

  constructor(program: string) {
    this.#process = fork(program, {
      execArgv: [],
      // Node takes long to load extra certificates.
      env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
      serialization: 'advanced',
      stdio: ['pipe', 'ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#ended = new Promise((ended) => {
      const end = (cause: Error): void => {
        this.#lost ??= connectionLost(cause);
        this.inTransaction = false;
        for (const { reject } of this.#waiting.splice(0)) reject(this.#lost);
        ended();
      };
      this.#process.on('error', end);
      this.#process.on('exit', (code, signal) => end(new Error(`SQLite's process ended with ${signal ?? code}.`)));
    });
    const answers = (this.#process.stdio[3] as Readable).on('error', () => {});
    readAnswers(answers, (answer) => {
      this.inTransaction = answer.inTransaction && !this.#lost;
      this.#waiting.shift()?.resolve(answer);
    });
  }

  async ask(request: Request): Promise<ColumnBatch | undefined> {
    if (this.#lost) throw this.#lost;
    const [abandoned] = this.#waiting;
    // If this process was the slow one, the answer is there to be read first.
    const giveUp = (): unknown => setImmediate(() => this.#waiting[0] === abandoned && this.close());
    const timer = abandoned && setTimeout(giveUp, PATIENCE_MS);
    const { batch, failure } = await new Promise<Answer>((resolve, reject) => {
      // A send fails only if the process has ended, which `exit` tells.
      this.#process.send(request, () => {});
      this.#waiting.push({ resolve, reject });
    }).finally(() => clearTimeout(timer));
    if (failure) throw toError(failure);
    return batch;
  }

  exec(sql: string): Promise<unknown> {
    return this.ask({ kind: 'exec', sql });
  }

  async *readInChild({ sql, params, wantsRecords, limit }: Query, signal: AbortSignal): AsyncGenerator<ColumnBatch> {
    let asked = this.ask({ kind: 'start', query: { sql, params, wantsRecords, limit } });
    try {
      for (;;) {
        const batch = await unlessAborted(asked, signal, () => signal.reason);
        if (!batch) return;
        // The child reads the next batch while this one is written.
        asked = this.ask({ kind: 'next' });
        asked.catch(() => {});
        yield batch;
        for (const { bytes, starts, ends } of batch.vectors) [bytes, starts, ends].forEach(releaseBuffer);
      }
    } finally {
      asked.catch(() => {});
      await this.ask({ kind: 'stop' }).catch(() => {});
    }
  }

  /** The file is open for reading only, so there is nothing to save. */
  close(): Promise<void> {
    this.#process.kill('SIGKILL');
    return this.#ended;
  }
}

/** Opens a file for reading. Gives nothing where the program is missing, as in a bundle, or cannot be started. */
export async function openInChild(path: string): Promise<Connection | undefined> {
  const folder = ownFolder();
  let child: Child | undefined;
  try {
    if (folder === undefined || !existsSync(join(folder, PROGRAM))) return undefined;
    child = new Child(join(folder, PROGRAM));
    await child.ask({ kind: 'open', path: resolve(path) });
    return { client: child, close: child.close.bind(child) };
  } catch {
    await child?.close();
    return undefined;
  }
}
