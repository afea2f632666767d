import { fileURLToPath } from 'node:url';
import { inCode, invalidOption, isUrl, RowcastError, redactUrl } from '../../core/index.js';
import { BucketClient } from './bucket-client.js';
import { FolderStore } from './folder-store.js';
import type { S3Options } from './s3-options.js';
import { S3Store } from './s3-store.js';
import type { Store } from './store.js';

export function schemeOf(address: string): string | undefined {
  return /^([a-z][\w+.-]+):\/\//i.exec(address)?.[1].toLowerCase();
}

async function openStore(destination: string | URL, s3: S3Options = {}): Promise<Store> {
  const address = isUrl(destination) ? destination.href : destination;
  if (typeof address !== 'string' || address === '') {
    invalidOption('The destination', 'a folder or s3://bucket/prefix', address);
  }
  const scheme = schemeOf(address);
  if (/^s3:\/\/[^/]*:/i.test(address) && redactUrl(address) !== address) {
    const message = `${redactUrl(address)} holds a secret key. Give it in ${inCode('s3.credentials or ')}AWS_SECRET_ACCESS_KEY instead.`;
    throw new RowcastError('INVALID_OPTION', message);
  }
  if (scheme === 's3') return new S3Store(await BucketClient.open(address, s3));
  if (scheme === undefined || scheme === 'file') return new FolderStore(scheme ? fileURLToPath(address) : address);
  throw new RowcastError('INVALID_OPTION', `Dumps go to a folder or to s3://bucket/prefix, not to ${scheme}://.`);
}

export async function withStore<T>(
  destination: string | URL,
  s3: S3Options | undefined,
  body: (store: Store) => Promise<T>,
): Promise<T> {
  const store = await openStore(destination, s3);
  try {
    return await body(store);
  } finally {
    store.close();
  }
}
