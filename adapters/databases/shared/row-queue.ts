import type { RowcastError } from '../../../packages/core/index.js';
import { RowPage } from './row-page.js';

/** How long the reader waits for a full page before it takes the rows that a slow query has given so far. */
const PATIENCE_MS = 100;

/** The socket that the rows come from. */
export interface Valve {
  pause?(): unknown;
  resume?(): unknown;
}

/**
 * Carries pages of rows from a socket to their reader. One page fills while another is read. Once one waits as well,
 * the socket is paused, and TCP holds the server back.
 */
export class RowQueue {
  /** The page that the next row goes in. Call `endRow` after each. */
  page = new RowPage(0);
  /** Set once nobody reads any more: rows are then dropped as they come. */
  closed = false;
  readonly #ready: RowPage[] = [];
  readonly #onFailure: ((error: RowcastError) => void) | undefined;
  readonly #spare: RowPage[] = [];
  #lent: RowPage | undefined;
  #valve: Valve | undefined;
  #paused = false;
  #ended = false;
  #failure: RowcastError | undefined;
  #wake: (() => void) | undefined;
  #onRoom: (() => void) | undefined;

  /** `onFailure` is told of a failure that comes while the reader is busy elsewhere, perhaps for ever. */
  constructor(onFailure?: (error: RowcastError) => void) {
    this.#onFailure = onFailure;
  }

  start(width: number, valve: Valve): void {
    this.page = new RowPage(width);
    this.#valve = valve;
  }

  endRow(): void {
    this.page.length++;
    if (this.page.full) this.#turnPage();
  }

  #turnPage(): void {
    if (this.closed) {
      this.page.clear();
      return;
    }
    this.page.copyRun();
    this.#ready.push(this.page);
    this.page = this.#spare.pop() ?? new RowPage(this.page.width);
    if (this.#wake) this.#wake();
    else this.#hold(true);
  }

  #hold(paused: boolean): void {
    if (paused === this.#paused) return;
    this.#paused = paused;
    if (paused) this.#valve?.pause?.();
    else this.#valve?.resume?.();
    if (!paused) this.#onRoom?.();
  }

  /** For a source that asks its server for rows: waits until more are wanted, or none ever will be. */
  async room(): Promise<void> {
    if (!this.#paused) return;
    await new Promise<void>((resolve) => {
      this.#onRoom = resolve;
    });
  }

  /** Lets the socket run, since the last row has come or nobody wants it. */
  freeValve(): void {
    this.#hold(false);
    this.#valve = undefined;
  }

  /** The query has ended well. The reader gets at least one page. */
  end(): void {
    if (this.page.length > 0 || (!this.#lent && this.#ready.length === 0)) this.#ready.push(this.page);
    this.#ended = true;
    this.freeValve();
    this.#wake?.();
  }

  /** Nobody wants any more rows. */
  close(): void {
    this.closed = true;
    this.freeValve();
  }

  /** The reader gets the first error at once, ahead of any rows that wait. */
  fail(error: RowcastError): void {
    if (this.closed) return;
    this.#failure = error;
    this.close();
    if (this.#wake) this.#wake();
    else this.#onFailure?.(error);
  }

  /** The next page, which is good until the next call, or `undefined` after the last. */
  async next(): Promise<RowPage | undefined> {
    this.#lent?.clear();
    if (this.#lent) this.#spare.push(this.#lent);
    while (this.#ready.length === 0 && !this.#ended && !this.#failure) await this.#wait();
    if (this.#failure) throw this.#failure;
    this.#lent = this.#ready.shift();
    if (this.#ready.length === 0) this.#hold(false);
    return this.#lent;
  }

  #wait(): Promise<void> {
    return new Promise((resolve) => {
      const timer = setInterval(() => this.page.length > 0 && this.#turnPage(), PATIENCE_MS);
      this.#wake = () => {
        clearInterval(timer);
        this.#wake = undefined;
        resolve();
      };
    });
  }
}
