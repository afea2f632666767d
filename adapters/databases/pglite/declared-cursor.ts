import { setImmediate } from 'node:timers/promises';
import { messageOf } from '../../../packages/core/index.js';
import type { PgField } from '../postgres/index.js';
import type { Cursor, CursorRow, TextRow } from '../postgres-cursor/index.js';
import type { Parsers, Result } from './driver.js';
import type { Session } from './lease.js';
import { USUAL_PARSERS } from './usual-parsers.js';

const unparsed = (text: string): string => text;
const AS_TEXT = { rowMode: 'array', parsers: new Proxy({}, { get: () => unparsed }) };
const UNDO = 'rollback to savepoint rowcast; release savepoint rowcast';
/** How `declare` refuses what is not a plain query: as a syntax error, or as a feature that is not supported. */
const NOT_DECLARABLE = ['42601', '0A000'];

/** Cursors in one transaction need different names. */
let declared = 0;

/** The PostgreSQL manual, "Message Formats": Describe for a portal, then Sync. */
function describeMessage(portal: string): Buffer {
  const message = Buffer.from(`D\0\0\0\0P${portal}\0S\0\0\0\x04`, 'latin1');
  message.writeInt32BE(portal.length + 6, 1);
  return message;
}

/** Each step has a savepoint of its own, so that a failure leaves the application's transaction as it was. */
export class DeclaredCursor implements Cursor {
  untraced = false;
  readonly #name = `rowcast_${++declared}`;
  #open = false;
  #fields: PgField[] = [];
  /** The whole result of a statement that no cursor can hold, such as `insert ... returning`. */
  #whole: Result | undefined;

  constructor(
    readonly session: Session,
    readonly sql: string,
    readonly params: unknown[],
    readonly parsers: Parsers = {},
  ) {}

  async #undo(error: unknown): Promise<never> {
    await this.session.transaction.exec(UNDO).catch(() => {});
    throw error;
  }

  async #step(text: string): Promise<Result> {
    const guarded = `savepoint rowcast; ${text}; release savepoint rowcast`;
    return (await this.session.transaction.exec(guarded, AS_TEXT).catch((error) => this.#undo(error)))[1];
  }

  async #send(text: string, keeps: (result: Result) => boolean): Promise<Result> {
    const { transaction } = this.session;
    await transaction.exec('savepoint rowcast');
    const result = await transaction.query(text, this.params, AS_TEXT).catch((error) => this.#undo(error));
    await transaction.exec(keeps(result) ? 'release savepoint rowcast' : UNDO);
    return result;
  }

  /** PGlite's results leave out where a field comes from and its type's modifier. The protocol has both. */
  async #describePortal(): Promise<PgField[] | undefined> {
    const { database } = this.session;
    const answer = await database?.runExclusive(() =>
      database.execProtocol(describeMessage(this.#name), { syncToFs: false }),
    );
    return answer?.messages.find(({ name }) => name === 'rowDescription')?.fields;
  }

  async describe(): Promise<PgField[]> {
    try {
      await this.#send(`declare ${this.#name} no scroll cursor for ${this.sql}`, () => true);
      this.#open = true;
    } catch (error) {
      if (!NOT_DECLARABLE.includes(Object(error).code)) throw error;
      this.#whole = await this.#send(this.sql, ({ fields }) => fields.length > 0);
    }
    const fields =
      this.#whole?.fields ?? (await this.#describePortal()) ?? (await this.#step(`fetch 0 from ${this.#name}`)).fields;
    this.untraced = !fields.every((field) => 'tableID' in field);
    this.#fields = fields.map((field) => ({ tableID: 0, columnID: 0, dataTypeModifier: -1, ...field }));
    return this.#fields;
  }

  async aside(text: string): Promise<TextRow[]> {
    return (await this.#step(text)).rows;
  }

  async fetch(size: () => number, take: (rows: CursorRow[]) => Promise<boolean>): Promise<void> {
    if (this.#whole) return void (await take(this.#whole.rows));
    for (;;) {
      const count = size();
      const { rows } = await this.#step(`fetch ${count} from ${this.#name}`);
      // PGlite runs on this thread, and would keep timers and sockets waiting until the last row.
      await setImmediate();
      if (!(await take(rows)) || rows.length < count) return;
    }
  }

  parse(text: string, position: number): unknown {
    const type = this.#fields[position].dataTypeID;
    const parser = this.parsers[type] ?? (this.session.database?.parsers ?? USUAL_PARSERS)[type];
    return parser ? parser(text, type) : text;
  }

  async close(): Promise<void> {
    if (this.#open) await this.#step(`close ${this.#name}`).catch(() => {});
    await this.session.end?.();
  }

  isLost(error: unknown): boolean {
    return /^PGlite is clos/.test(messageOf(error));
  }
}
