import { type ByteSource, checkLimit, chunksOf, type DecodeContext, foreignFile } from '../../../sheet/index.js';
import {
  declaredEncoding,
  ElementBuilder,
  scanXml,
  toUtf8,
  unicodeEncoding,
  type XmlElement,
  type XmlTag,
} from '../../shared/index.js';

export const DOCUMENT = 'the XML document';

/** The document without its rows, and a way back to them. */
export interface Outline {
  root: XmlElement;
  /** A `Table` element's UTF-8, from its start to the end of the document. */
  from(table: XmlElement): AsyncIterable<Buffer>;
}

async function* skipBytes(chunks: AsyncIterable<Buffer>, count: number): AsyncGenerator<Buffer> {
  let left = count;
  for await (const chunk of chunks) {
    if (left < chunk.length) yield chunk.subarray(left);
    left = Math.max(0, left - chunk.length);
  }
}

/** The sheets' names and settings lie between their rows, so this goes through the whole file. */
export async function readOutline(
  source: ByteSource,
  { limits, warnings, encoding: given }: DecodeContext,
): Promise<Outline> {
  const head = await source.read(0, 1024);
  const encoding = unicodeEncoding(head) ?? given ?? declaredEncoding(head) ?? 'utf-8';
  const utf8 = (): AsyncIterable<Buffer> => toUtf8(chunksOf(source), () => encoding);
  const builder = new ElementBuilder();
  const offsets = new Map<XmlElement | undefined, number>();
  let inRow = false;
  let heldBytes = 0;
  const handler = {
    done: false,
    open(name: string, tag: XmlTag): void {
      if (tag.depth === 1 && name !== 'Workbook')
        throw foreignFile(/^(?:html|table)$/i.test(name) ? 'an HTML page' : `XML with the root <${name}>`);
      inRow ||= tag.depth === 4 && name === 'Row';
      if (inRow) return;
      heldBytes += tag.end - tag.textStart;
      checkLimit(limits, 'partBytes', heldBytes, 'The styles and settings have too many bytes');
      builder.open(name, tag);
      if (tag.depth === 3 && name === 'Table')
        offsets.set(builder.document.children[0].children.at(-1)?.children.at(-1), tag.offset + tag.start);
    },
    close(name: string, tag: XmlTag): void {
      if (!inRow) builder.close(name, tag);
      else if (tag.depth === 4) inRow = false;
      handler.done = tag.depth === 1;
    },
  };
  await scanXml(utf8(), handler, limits, DOCUMENT, warnings);
  const markBytes = head.toString('hex', 0, 3) === 'efbbbf' ? 3 : 0;
  return {
    root: builder.document.children[0],
    from(table) {
      const offset = offsets.get(table) ?? 0;
      return encoding === 'utf-8' ? chunksOf(source, markBytes + offset) : skipBytes(utf8(), offset);
    },
  };
}
