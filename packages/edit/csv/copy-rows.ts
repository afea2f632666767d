import { type ByteSink, RowcastError } from '../../core/index.js';
import { toUtf8 } from '../../formats/shared/index.js';
import { chunksOf } from '../../sheet/index.js';
import type { OldFile } from './old-file.js';

const [LF, CR, CTRL_Z] = [10, 13, 26];

/** Writes the file's bytes as they are, and ends its last line. Refuses one whose end would swallow the new rows. */
export async function copyRows(
  { path, source, charset }: OldFile,
  sink: ByteSink,
  { delimiter, quote, newline }: Record<'delimiter' | 'quote' | 'newline', string>,
): Promise<void> {
  async function* copied(): AsyncGenerator<Buffer> {
    for await (const chunk of chunksOf(source)) {
      await sink.write(chunk);
      yield chunk;
    }
  }
  const mark = quote.charCodeAt(0);
  const fieldStarts = [LF, CR, Buffer.from(delimiter).at(-1)];
  let quoted = false;
  /** Where the last quote that closed stands, from the start of the chunk. One right after it opens again. */
  let closed = -Infinity;
  let last = LF;
  for await (const text of toUtf8(copied(), () => charset.name)) {
    for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1)) {
      // A quote within a bare field, as in 5" disk, opens nothing.
      const opens: boolean = !quoted && (closed === at - 1 || fieldStarts.includes(at > 0 ? text[at - 1] : last));
      if (quoted) closed = at;
      quoted = opens;
    }
    closed -= text.length;
    last = text.at(-1) ?? last;
  }
  if (quoted || last === CTRL_Z) {
    const fault = quoted ? 'a quote that never closes' : 'the end-of-file mark Ctrl-Z';
    throw new RowcastError(
      'DAMAGED_FILE',
      `${path} ends with ${fault}, which would hide the new rows. Correct the end of the file.`,
    );
  }
  if (last !== LF && last !== CR) await sink.write(charset.encode(Buffer.from(newline)));
}
