import type { Readable } from 'node:stream';
import type * as Sdk from '@aws-sdk/client-s3';
import { inCode, loadPackage, notInstalled, RowcastError } from '../../core/index.js';
import type { S3Options } from './s3-options.js';
import { addContentMd5, signWithoutSending } from './s3-requests.js';
import { type Pulse, storeError } from './store.js';
import { upload } from './upload.js';

const DEFAULT_PART_SIZE = 8 * 2 ** 20;
/** The SDK's three tries are over in about a second, which is too soon for a server that says to slow down. */
const ATTEMPTS = 5;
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
  readonly #client: Sdk.S3Client;
  readonly #name: string;
  readonly #prefix: string;
  readonly #partSize: number;

  private constructor(sdk: typeof Sdk, address: string, options: S3Options) {
    const [name, ...folders] = address.slice('s3://'.length).split('/');
    if (!/^[\w.-]+$/.test(name)) {
      throw new RowcastError(
        'INVALID_OPTION',
        `An S3 address must have the form s3://bucket/prefix. Give credentials in ${inCode('s3.credentials', 'AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY')}.`,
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
      maxAttempts: process.env.AWS_MAX_ATTEMPTS ? undefined : ATTEMPTS,
      requestChecksumCalculation: checksums,
      responseChecksumValidation: checksums,
    });
    if (config.endpoint) addContentMd5(this.#client);
    this.#sdk = sdk;
    this.#name = name;
    this.#prefix = folders.map((folder) => folder && `${folder}/`).join('');
    this.#partSize = partSize;
  }

  static async open(address: string, options: S3Options): Promise<BucketClient> {
    const sdk = await loadPackage('@aws-sdk/client-s3', () =>
      import('@aws-sdk/client-s3').catch(notInstalled('@aws-sdk/client-s3', 'A dump on S3')),
    );
    return new BucketClient(sdk, address, options);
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

  /** A request that writes an empty object, for whoever has no client. */
  signPut(path: string): Promise<Pulse> {
    const input = { Bucket: this.#name, Key: this.#prefix + path, Body: Buffer.alloc(0) };
    return signWithoutSending(this.#client, new this.#sdk.PutObjectCommand(input));
  }

  async delete(path: string): Promise<void> {
    await this.#try('delete', path, (at) => this.#client.send(new this.#sdk.DeleteObjectCommand(at)));
  }

  upload(path: string, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    return this.#try('write', path, (at) =>
      upload(chunks, { sdk: this.#sdk, client: this.#client, at, partSize: this.#partSize, signal }),
    );
  }

  #abort(Key: string | undefined, UploadId: string | undefined): Promise<unknown> {
    return this.#client.send(new this.#sdk.AbortMultipartUploadCommand({ Bucket: this.#name, Key, UploadId }));
  }

  async #uploads(Prefix: string | undefined): Promise<Sdk.MultipartUpload[]> {
    const uploads: Sdk.MultipartUpload[] = [];
    const request: Sdk.ListMultipartUploadsRequest = { Bucket: this.#name, Prefix };
    for (;;) {
      const page = await this.#client.send(new this.#sdk.ListMultipartUploadsCommand(request)).catch(() => undefined);
      uploads.push(...(page?.Uploads ?? []));
      if (!page?.IsTruncated) return uploads;
      if (page.NextKeyMarker === request.KeyMarker && page.NextUploadIdMarker === request.UploadIdMarker)
        return uploads;
      request.KeyMarker = page.NextKeyMarker;
      request.UploadIdMarker = page.NextUploadIdMarker;
    }
  }

  /** Frees the parts that killed processes left, where the server and the permissions allow. */
  async abortUploads(prefix: string): Promise<void> {
    const start = this.#prefix + prefix;
    let found = await this.#uploads(start);
    // MinIO takes a prefix for a whole key, but lists all of a bucket's uploads.
    if (found.length === 0 && this.#client.config.endpoint) found = await this.#uploads(undefined);
    for (const { Key, UploadId } of found) if (Key?.startsWith(start)) await this.#abort(Key, UploadId).catch(() => {});
  }

  close(): void {
    this.#client.destroy();
  }
}
