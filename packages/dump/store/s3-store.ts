import type { BucketClient } from './bucket-client.js';
import { bucketLock } from './bucket-lock.js';
import { checkSizes, type LockTarget, latestName, MANIFEST_FILE, partialName, type Store } from './store.js';

/** S3 cannot rename, so files go straight to their place and the manifest makes them a run. */
export class S3Store implements Store {
  readonly #bucket: BucketClient;

  constructor(bucket: BucketClient) {
    this.#bucket = bucket;
  }

  locate(path: string): string {
    return this.#bucket.locate(path);
  }

  async list(): Promise<string[]> {
    return (await this.#bucket.list('', false)).map((entry) => entry.name).filter(Boolean);
  }

  read<T>(path: string, consume: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T | undefined> {
    return this.#bucket.read(path, consume);
  }

  async lockTarget(name: string): Promise<LockTarget> {
    return bucketLock(this.#bucket, name);
  }

  begin(run: string): Promise<void> {
    return this.#bucket.put(partialName(run), '');
  }

  async #has(path: string): Promise<boolean> {
    return (await this.#bucket.list(path, true)).some((entry) => entry.name === '');
  }

  isOpen(run: string): Promise<boolean> {
    return this.#has(partialName(run));
  }

  write(run: string, file: string, chunks: AsyncIterable<Uint8Array>, signal: AbortSignal): Promise<void> {
    return this.#bucket.upload(`${run}/${file}`, chunks, signal);
  }

  async commit(run: string, sizes: ReadonlyMap<string, number>, manifest: string): Promise<void> {
    await this.#bucket.abortUploads(`${run}/`);
    const found = await this.#bucket.list(`${run}/`, true);
    checkSizes(sizes, new Map(found.map((entry) => [entry.name, entry.bytes ?? 0])));
    await this.#bucket.put(`${run}/${MANIFEST_FILE}`, manifest);
    // The run is whole by now, and the next one clears a mark that stays.
    await this.#bucket.delete(partialName(run)).catch(() => {});
  }

  async #deleteFiles(run: string): Promise<void> {
    for (const { name } of await this.#bucket.list(`${run}/`, true)) await this.#bucket.delete(`${run}/${name}`);
  }

  async discard(run: string): Promise<void> {
    if (await this.#has(`${run}/${MANIFEST_FILE}`)) return this.#bucket.delete(partialName(run));
    await this.#bucket.abortUploads(`${run}/`);
    await this.#deleteFiles(run);
    await this.#bucket.delete(partialName(run));
    // Workers write for as long as they see the mark.
    await this.#deleteFiles(run);
  }

  async remove(run: string): Promise<void> {
    await this.begin(run);
    await this.#bucket.delete(`${run}/${MANIFEST_FILE}`);
    await this.discard(run);
  }

  markLatest(job: string | undefined, _run: string, text: string): Promise<void> {
    return this.#bucket.put(`${latestName(job)}.json`, text);
  }

  close(): void {
    this.#bucket.close();
  }
}
