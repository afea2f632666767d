import { RowcastError, releaseBuffer } from '../../../packages/core/index.js';
import { isPrivateSocket, type RowQueue } from '../shared/index.js';
import type { MysqlCommand, MysqlConnection, MysqlPacket, MysqlState } from './driver.js';

/** The first byte of a length-encoded string is its length if it is below this. */
const NULL_MARK = 0xfb;
/** How many bytes of length follow 0xfc, 0xfd and 0xfe. */
const LENGTH_BYTES = [2, 3, 8];
const HIDDEN_ROWS =
  'Rows cannot pass through a hook while something wraps the queries of mysql2. Select the masked values in SQL.';

/** A row of the text protocol is one length-encoded string for each column. */
function locateValues(queue: RowQueue, { buffer, offset, end }: MysqlPacket): void {
  const { page } = queue;
  const { starts, ends, capacity } = page;
  const shift = page.take(buffer, offset, end);
  for (let at = offset, cell = page.length; at < end; cell += capacity) {
    let size = buffer[at++];
    if (size === NULL_MARK) {
      starts[cell] = -1;
      continue;
    }
    if (size > NULL_MARK) {
      const count = LENGTH_BYTES[size - NULL_MARK - 1];
      size = buffer.readUIntLE(at, Math.min(count, 4));
      at += count;
    }
    starts[cell] = at + shift;
    at += size;
    ends[cell] = at + shift;
  }
}

/**
 * Frees the socket's chunks from the next one on. Once a row has ended in a later chunk, the driver is done with an
 * earlier one, and its rows have been copied. Under `compress` the driver reads a chunk later, so it is left alone.
 */
function freeChunks(
  command: MysqlCommand,
  queue: RowQueue,
  { stream, config }: MysqlConnection,
  rowsSoFar: () => number,
): void {
  if (config.compress || !isPrivateSocket(stream)) return;
  const earlier: Buffer[] = [];
  let rows = Number.POSITIVE_INFINITY;
  const afterDriver = (chunk: Buffer): void => {
    // A listener that came later may still hold the chunks.
    if (queue.closed || stream.listenerCount('data') !== 2) stop();
    else if (rowsSoFar() > rows) for (const done of earlier.splice(0)) releaseBuffer(done);
    if (chunk.length === chunk.buffer.byteLength) earlier.push(chunk);
    rows = rowsSoFar();
  };
  const stop = (): void => void stream.off('data', afterDriver);
  stream.on('data', afterDriver);
  command.once('end', stop);
}

/**
 * Feeds the queue from a command's row packets, so that the driver makes no value of any field. If `wantsRecords`, it
 * parses them as well. Where the command has no such state to replace, rows come as events, which must hold Buffers.
 */
export function tapRows(command: MysqlCommand, queue: RowQueue, wantsRecords: boolean): void {
  const parseRow = command.row;
  let tapped = 0;
  const row: MysqlState = (packet, connection) => {
    if (packet.isEOF()) return parseRow?.call(command, packet, connection);
    if (queue.closed) return row;
    // The driver's own values may be views of a chunk.
    if (tapped++ === 0 && !wantsRecords) freeChunks(command, queue, connection, () => tapped);
    locateValues(queue, packet);
    if (wantsRecords) parseRow?.call(command, packet, connection);
    else queue.endRow();
    return row;
  };
  if (parseRow) command.row = row;
  command.on('result', (values: unknown) => {
    // The outcome of a statement without rows comes as this event too.
    if (!Array.isArray(values) || queue.closed) return;
    if (tapped > 0) queue.page.records.push(values);
    else if (wantsRecords) queue.fail(new RowcastError('UNSUPPORTED_DRIVER', HIDDEN_ROWS));
    else queue.page.setValues(values);
    queue.endRow();
  });
}
