import { StringDecoder } from 'node:string_decoder';
import type { Fields } from '../../../adapters/databases/shared/index.js';

const QUOTE = 34;

/** Splits whole records. A bare empty field is NULL, and an empty line is a row of one NULL. */
function split(text: string): Fields[] {
  const rows: Fields[] = [];
  const fieldEnd = /[,\r\n]|$/g;
  let fields: Fields = [];
  for (let at = 0; at < text.length; at++) {
    if (text.charCodeAt(at) === QUOTE) {
      let end = text.indexOf('"', at + 1);
      while (end >= 0 && text.charCodeAt(end + 1) === QUOTE) end = text.indexOf('"', end + 2);
      if (end < 0) break;
      fields.push(text.slice(at + 1, end).replaceAll('""', '"'));
      at = end + 1;
    } else {
      fieldEnd.lastIndex = at;
      const end = fieldEnd.exec(text)?.index ?? text.length;
      fields.push(end === at ? null : text.slice(at, end));
      at = end;
    }
    if (text[at] === ',') continue;
    if (text[at] === '\r') at++;
    rows.push(fields);
    fields = [];
  }
  return rows;
}

/** The rows after the header. csv-parse tells `""` from a bare empty field only through a slow call for each field. */
export async function* parsePlainCsv(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Fields[]> {
  const decoder = new StringDecoder();
  let pending = '';
  let isQuoted = false;
  let headers = 1;
  for await (const chunk of chunks) {
    const text = decoder.write(chunk);
    let end = 0;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === QUOTE) isQuoted = !isQuoted;
      else if (code === 10 && !isQuoted) end = at + 1;
    }
    if (end > 0) {
      yield split(pending + text.slice(0, end)).slice(headers);
      headers = 0;
      pending = '';
    }
    pending += text.slice(end);
  }
}

/** With an empty header line. */
export async function* spellPlainCsv(batches: AsyncIterable<Fields[]>): AsyncGenerator<Uint8Array> {
  const quoted = (text: string | null): string => (text === null ? '' : `"${text.replaceAll('"', '""')}"`);
  yield Buffer.from('\n');
  for await (const batch of batches) yield Buffer.from(batch.map((fields) => `${fields.map(quoted)}\n`).join(''));
}
