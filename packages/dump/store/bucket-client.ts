import { Readable } from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import type { Upload } from '@aws-sdk/lib-storage';
import { loadPackage, notInstalled, RowcastError } from '../../core/index.js';
import type { S3Options } from './s3-options.js';
import { storeError } from './store.js';

const DEFAULT_PART_SIZE = 8 * 2 ** 20;
const MOST_PARTS = 10_000;
/** The SDK waits for ever by default. */
const TIMEOUTS = { connectionTimeout: 10_000, socketTimeout: 120_000 };

export interface BucketEntry {
  name: string;
  /** These are absent for a folder. */
  bytes?: number;
  modified?: Date;
}

/** The objects under one prefix of a bucket. */
export class BucketClient {
  readonly #sdk: typeof Sdk;
  readonly #Upload: typeof Upload;
  readonly #client: Sdk.S3Client;
  readonly #name: string;
  readonly #prefix: string;
  readonly #partSize: number;

  private constructor(sdk: typeof Sdk, upload: typeof Upload, address: string, options: S3Options) {
    const [name, ...folders] = address.slice('s3://'.length).split('/');
    if (!/^[\w.-]+$/.test(name)) {
      throw new RowcastError(
        'INVALID_OPTION',
        'An S3 address reads s3://bucket/prefix. Credentials go in s3.credentials.',
      );
    }
    const { partSize = DEFAULT_PART_SIZE, ...config } = options;
    if (config.endpoint) {
      config.forcePathStyle ??= true;
      config.region ??= process.env.AWS_REGION || 'us-east-1';
    }
    // Many compatible servers do not know the checksums that the SDK adds unasked.
    const checksums = config.endpoint ? 'WHEN_REQUIRED' : undefined;
    this.#client = new sdk.S3Client({
      ...config,
      requestHandler: TIMEOUTS,
      requestChecksumCalculation: checksums,
      responseChecksumValidation: checksums,
    });
    this.#sdk = sdk;
    this.#Upload = upload;
    this.#name = name;
    this.#prefix = folders.map((folder) => folder && `${folder}/`).join('');
    this.#partSize = partSize;
  }

  static async open(address: string, options: S3Options): Promise<BucketClient> {
    const purpose = 'A dump on S3';
    const sdk = await loadPackage('@aws-sdk/client-s3', () =>
      import('@aws-sdk/client-s3').catch(notInstalled('@aws-sdk/client-s3', purpose)),
    );
    const storage = await loadPackage('@aws-sdk/lib-storage', () =>
      import('@aws-sdk/lib-storage').catch(notInstalled('@aws-sdk/lib-storage', purpose)),
    );
    return new BucketClient(sdk, storage.Upload, address, options);
  }

  locate(path: string): string {
    return `s3://${this.#name}/${this.#prefix}${path}`.replace(/\/$/, '');
  }

  async #try<T>(verb: string, path: string, action: (at: { Bucket: string; Key: string }) => Promise<T>): Promise<T> {
    try {
      return await action({ Bucket: this.#name, Key: this.#prefix + path });
    } catch (error) {
      throw storeError(error, `Could not ${verb} ${this.locate(path)}`);
    }
  }

  /** What starts with `prefix`, named from there on. Unless `deep`, a folder comes as one entry. */
  list(prefix: string, deep: boolean): Promise<BucketEntry[]> {
    return this.#try('list', prefix, async ({ Bucket, Key: Prefix }) => {
      const entries: BucketEntry[] = [];
      const request = { Bucket, Prefix, Delimiter: deep ? undefined : '/' };
      for await (const page of this.#sdk.paginateListObjectsV2({ client: this.#client }, request)) {
        for (const { Key = '', Size, LastModified } of page.Contents ?? []) {
          entries.push({ name: Key.slice(Prefix.length), bytes: Size, modified: LastModified });
        }
        for (const folder of page.CommonPrefixes ?? []) {
          entries.push({ name: (folder.Prefix ?? '').slice(Prefix.length, -1) });
        }
      }
      return entries;
    });
  }

  read<T>(path: string, consume: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T | undefined> {
    return this.#try('read', path, async (at) => {
      try {
        return await consume((await this.#client.send(new this.#sdk.GetObjectCommand(at))).Body as Readable);
      } catch (error) {
        if (error instanceof this.#sdk.NoSuchKey) return undefined;
        throw error;
      }
    });
  }

  async put(path: string, content: string): Promise<void> {
    const Body = Buffer.from(content);
    await this.#try('write', path, (at) => this.#client.send(new this.#sdk.PutObjectCommand({ ...at, Body })));
  }

  async delete(path: string): Promise<void> {
    await this.#try('delete', path, (at) => this.#client.send(new this.#sdk.DeleteObjectCommand(at)));
  }

  async *#limited(chunks: AsyncIterable<Uint8Array>, path: string): AsyncGenerator<Uint8Array> {
    let room = this.#partSize * MOST_PARTS;
    for await (const chunk of chunks) {
      room -= chunk.length;
      if (room < 0) {
        const limit = `${MOST_PARTS} parts of ${this.#partSize} bytes`;
        throw new RowcastError('LIMIT_EXCEEDED', `${this.locate(path)} needs more than ${limit}. Raise s3.partSize.`);
      }
      yield chunk;
    }
  }

  upload(path: string, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    return this.#try('write', path, async (at) => {
      const Body = Readable.from(this.#limited(chunks, path), { objectMode: false });
      // Left to itself, Upload goes on with the other parts after one has failed, and cannot cancel a request.
      const client: Sdk.S3Client = Object.create(this.#client);
      client.send = (command: Parameters<Sdk.S3Client['send']>[0]) =>
        this.#client.send(command, { abortSignal: signal }).catch((error: Error) => {
          Body.destroy(error);
          throw error;
        });
      // Its own abort would hide the first error behind the abort's.
      const upload = new this.#Upload({
        client,
        params: { ...at, Body: Body.on('error', () => {}) },
        partSize: this.#partSize,
        queueSize: 2,
        leavePartsOnError: true,
      });
      try {
        await upload.done();
      } catch (error) {
        if (upload.uploadId) await this.#abort(at.Key, upload.uploadId).catch(() => {});
        throw error;
      }
    });
  }

  #abort(Key: string | undefined, UploadId: string | undefined): Promise<unknown> {
    return this.#client.send(new this.#sdk.AbortMultipartUploadCommand({ Bucket: this.#name, Key, UploadId }));
  }

  /** Frees the parts that killed processes left, where the server and the permissions allow. */
  async abortUploads(prefix: string): Promise<void> {
    const request = { Bucket: this.#name, Prefix: this.#prefix + prefix };
    const found = await this.#client.send(new this.#sdk.ListMultipartUploadsCommand(request)).catch(() => undefined);
    const own = found?.Uploads?.filter(({ Key }) => Key?.startsWith(request.Prefix)) ?? [];
    await Promise.allSettled(own.map(({ Key, UploadId }) => this.#abort(Key, UploadId)));
  }

  close(): void {
    this.#client.destroy();
  }
}
