import { type ByteSource, checkLimit, type DecodeContext, foreignFile } from '../../../sheet/index.js';
import { RECORD } from '../record-types.js';
import { openCompoundFile } from './compound-file.js';

/** By their names in small letters. */
export type Streams = ReadonlyMap<string, () => Promise<ByteSource>>;

export interface WorkbookStream extends ByteSource {
  /** In an encrypted file, gives the plain data of a record. `position` is where that data starts. */
  decrypt?(type: number, data: Buffer, position: number): Buffer;
  /** Whether it took the user's password. */
  secret?: boolean;
}

const OTHER_DOCUMENTS = [
  ['worddocument', 'a Word document'],
  ['powerpoint document', 'a PowerPoint presentation'],
  ['__properties_version1.0', 'an Outlook message'],
];
/** FilePass comes right after BOF, or after one or two records more. */
const HEAD_BYTES = 8192;
/** [MS-XLS] 2.2.10 lists a few more, which are not read. */
const NEVER_ENCRYPTED: readonly number[] = [RECORD.BOF, RECORD.FilePass];

/** Those of a compound file. A bare run of records counts as its one stream. */
export async function openStreams(source: ByteSource): Promise<Streams> {
  const bare = (await source.read(0, 1))[0] === (RECORD.BOF & 0xff);
  return bare ? new Map([['workbook', async () => source]]) : openCompoundFile(source);
}

function findFilePass(head: Buffer): Buffer | undefined {
  for (let at = 0; at + 4 <= head.length; at += 4 + head.readUInt16LE(at + 2)) {
    const type = head.readUInt16LE(at);
    if (type === RECORD.FilePass) return head.subarray(at + 4, at + 4 + head.readUInt16LE(at + 2));
    if (type === RECORD.EOF) break;
  }
  return undefined;
}

export async function openWorkbookStream(streams: Streams, context: DecodeContext): Promise<WorkbookStream> {
  const stream = await (streams.get('workbook') ?? streams.get('book'))?.();
  if (!stream)
    throw foreignFile(OTHER_DOCUMENTS.find(([name]) => streams.has(name))?.[1] ?? 'a compound file without a workbook');
  checkLimit(context.limits, 'unpackedBytes', stream.size, 'The workbook has too many bytes');
  const head = await stream.read(0, HEAD_BYTES);
  if (/^090[024]/.test(head.toString('hex', 0, 2))) throw foreignFile('from Excel 4 or earlier');
  const filePass = findFilePass(head);
  if (!filePass) return stream;
  const { decryptRecords } = await import('../../encryption/index.js');
  const { cipher, secret } = await decryptRecords(filePass, context.password);
  return {
    ...stream,
    secret,
    decrypt(type, data, position) {
      if (NEVER_ENCRYPTED.includes(type)) return data;
      const plain = cipher(data, position);
      // Nor is the position of a sheet.
      if (type === RECORD.BoundSheet8) plain.set(data.subarray(0, 4));
      return plain;
    },
  };
}
