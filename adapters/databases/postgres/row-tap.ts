import { releaseBuffer } from '../../../packages/core/index.js';
import type { RowQueue } from '../shared/index.js';
import type { PgConnection } from './driver.js';

// The PostgreSQL manual, "Message Formats": a message is a type byte, then a length that counts itself, then the body.
const HEADER = 5;
const DATA_ROW = 0x44;
const COMMAND_COMPLETE = 0x43;
const PORTAL_SUSPENDED = 0x73;
const ERROR_RESPONSE = 0x45;
/** A longer start of a message stays in its chunk, rather than being copied out of it. */
const MAX_COPIED_REST = 16 * 1024;

function int32(bytes: Buffer, at: number): number {
  return (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
}

function wipe32(bytes: Buffer, at: number): void {
  bytes[at] = bytes[at + 1] = bytes[at + 2] = bytes[at + 3] = 0;
}

/**
 * A DataRow is a 16-bit count, then each value after its length, which is -1 for NULL. Numbers that are not ASCII are
 * wiped once read, so that a page is valid UTF-8 exactly if its values are.
 */
function addRow(queue: RowQueue, bytes: Buffer, start: number, end: number): void {
  const { page } = queue;
  const { starts, ends, capacity } = page;
  const shift = page.take(bytes, start, end);
  wipe32(bytes, start + 1);
  bytes[start + HEADER + 1] = 0;
  for (let at = start + HEADER + 2, cell = page.length; at < end; cell += capacity) {
    const size = int32(bytes, at);
    if ((size & ~0x7f) !== 0) wipe32(bytes, at);
    at += 4;
    if (size < 0) {
      starts[cell] = -1;
    } else {
      starts[cell] = at + shift;
      at += size;
      ends[cell] = at + shift;
    }
  }
  queue.endRow();
}

/**
 * Takes one result's rows off the socket before `pg` makes a string of every value, as `pg-copy-streams` does for
 * COPY. All other messages go on to `pg`, and with the result's last it has the socket back. Call this just ahead of
 * the Execute, and call what it gives once that is answered.
 *
 * COPY would be no faster, takes no parameters, and needs unescaping. `pg-query-stream` makes the strings.
 * `test/bench/fetch.mjs` compares the three.
 */
export function tapRows(connection: PgConnection, queue: RowQueue): () => void {
  const { stream } = connection;
  const [parser] = stream.listeners('data') as ((chunk: Buffer) => void)[];
  let tapping = true;
  /** A notice may come at any time, so `pg` may hold half of one. It is fed single bytes until it has met our mark. */
  let aligned = false;
  const align = (): void => {
    aligned = true;
  };
  /** The pieces of a message that has not all come, their size, and the size at which to look at them again. */
  let pieces: Buffer[] = [];
  let held = 0;
  let needed = 0;
  /** Whether `pg` was given a part of the present chunk, which it may keep. */
  let shared = false;
  const pass = (bytes: Buffer): void => {
    shared = true;
    parser(bytes);
  };

  /** Handles the whole messages at the start of `bytes`, and holds on to the rest. */
  function scan(bytes: Buffer): void {
    let at = 0;
    while (tapping && at < bytes.length) {
      const size = at + HEADER > bytes.length ? HEADER : 1 + int32(bytes, at + 1);
      if (at + size > bytes.length) {
        pieces = [bytes.subarray(at)];
        held = bytes.length - at;
        needed = size;
        return;
      }
      const type = bytes[at];
      if (type === DATA_ROW) {
        addRow(queue, bytes, at, at + size);
      } else if (type === COMMAND_COMPLETE || type === PORTAL_SUSPENDED || type === ERROR_RESPONSE) {
        untap();
        break;
      } else {
        pass(bytes.subarray(at, at + size));
      }
      at += size;
    }
    if (at < bytes.length) pass(bytes.subarray(at));
  }

  function receive(chunk: Buffer): void {
    let rest = chunk;
    shared = !aligned;
    for (; !aligned && rest.length > 0; rest = rest.subarray(1)) parser(rest.subarray(0, 1));
    while (held > 0 && rest.length > 0) {
      const piece = rest.subarray(0, needed - held);
      rest = rest.subarray(piece.length);
      pieces.push(piece);
      held += piece.length;
      if (held < needed) return;
      held = 0;
      scan(Buffer.concat(pieces.splice(0), needed));
    }
    scan(rest);
    if (!shared && held <= MAX_COPIED_REST) free(chunk);
  }

  /** `canTap` has made sure that the socket is Node's own, and a listener that came later may still hold the chunk. */
  function free(chunk: Buffer): void {
    if (chunk.length !== chunk.buffer.byteLength || stream.listenerCount('data') !== 1) return;
    queue.page.copyRun();
    pieces = held > 0 ? pieces.map((piece) => Buffer.from(piece)) : [];
    releaseBuffer(chunk);
  }

  function untap(): void {
    if (tapping) stream.on('data', parser).off('data', receive);
    tapping = false;
    connection.off('closeComplete', align);
  }

  stream.on('data', receive).off('data', parser);
  // The mark: closing a portal that does not exist is no error, and has an answer of five bytes.
  connection.once('closeComplete', align).close({ type: 'P', name: 'rowcast mark' });
  return untap;
}
