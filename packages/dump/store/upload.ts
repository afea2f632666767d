import type * as Sdk from '@aws-sdk/client-s3';
import { optionName, RowcastError } from '../../core/index.js';

const MOST_PARTS = 10_000;

export interface UploadRequest {
  sdk: typeof Sdk;
  client: Sdk.S3Client;
  at: { Bucket: string; Key: string };
  partSize: number;
  signal: AbortSignal;
}

/** Gives the function that fills a buffer from a place on, and says up to where: short of its end only when the chunks are. */
function filler(chunks: AsyncIterator<Uint8Array>): (target: Buffer, from: number) => Promise<number> {
  let rest: Uint8Array = new Uint8Array(0);
  return async (target, from) => {
    let at = from;
    while (at < target.length) {
      if (rest.length === 0) {
        const next = await chunks.next();
        if (next.done) break;
        rest = next.value;
      }
      const piece = rest.subarray(0, target.length - at);
      target.set(piece, at);
      at += piece.length;
      rest = rest.subarray(piece.length);
    }
    return at;
  };
}

/**
 * Writes an object in the memory of one part and a half: that much is read ahead while a part is sent. The SDK's own
 * `Upload` copies each part into a new buffer, and tens of megabytes of those wait for the collector.
 */
export async function upload(source: AsyncIterable<Uint8Array>, request: UploadRequest): Promise<void> {
  const { sdk, client, at, partSize, signal } = request;
  const options = { abortSignal: signal };
  const chunks = source[Symbol.asyncIterator]();
  const fill = filler(chunks);
  // Memory is taken only as it is written to.
  const part = Buffer.allocUnsafeSlow(partSize);
  let UploadId: string | undefined;
  try {
    let length = await fill(part, 0);
    if (length < partSize) {
      await client.send(new sdk.PutObjectCommand({ ...at, Body: part.subarray(0, length) }), options);
      return;
    }
    // Where the SDK adds this checksum to each part, the upload must declare it. Old versions have no such setting.
    const sums = (await client.config.requestChecksumCalculation?.()) === 'WHEN_SUPPORTED';
    const create = new sdk.CreateMultipartUploadCommand({ ...at, ChecksumAlgorithm: sums ? 'CRC32' : undefined });
    ({ UploadId } = await client.send(create, options));
    const ahead = Buffer.allocUnsafeSlow(partSize >> 1);
    const Parts: Sdk.CompletedPart[] = [];
    for (let PartNumber = 1; length > 0; PartNumber++) {
      if (PartNumber > MOST_PARTS) {
        const message = `s3://${at.Bucket}/${at.Key} needs more than ${MOST_PARTS} parts of ${partSize} bytes. Raise ${optionName('s3.partSize')}.`;
        throw new RowcastError('LIMIT_EXCEEDED', message);
      }
      const command = new sdk.UploadPartCommand({ ...at, UploadId, PartNumber, Body: part.subarray(0, length) });
      const [{ ETag, ChecksumCRC32 }, read] = await Promise.all([client.send(command, options), fill(ahead, 0)]);
      Parts.push({ PartNumber, ETag, ChecksumCRC32 });
      length = await fill(part, ahead.copy(part, 0, 0, read));
    }
    await client.send(new sdk.CompleteMultipartUploadCommand({ ...at, UploadId, MultipartUpload: { Parts } }), options);
  } catch (error) {
    // This waits for a chunk that is still being asked for, and so is not waited for.
    chunks.return?.().catch(() => {});
    if (UploadId) await client.send(new sdk.AbortMultipartUploadCommand({ ...at, UploadId })).catch(() => {});
    throw error;
  }
}
