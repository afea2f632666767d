import { randomUUID } from 'node:crypto';
import { lstat, mkdir, open, readdir, rename, rm, stat, symlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { folderLock } from './folder-lock.js';
import {
  checkSizes,
  type LockTarget,
  latestName,
  MANIFEST_FILE,
  partialName,
  type Store,
  storeError,
} from './store.js';

function ifMissing(error: NodeJS.ErrnoException): undefined {
  if (error.code !== 'ENOENT' && error.code !== 'ENOTDIR') throw error;
  return undefined;
}

async function writeDurably(path: string, chunks: AsyncIterable<Uint8Array> | string): Promise<void> {
  const file = await open(path, 'wx');
  try {
    if (typeof chunks === 'string') await file.writeFile(chunks);
    else for await (const chunk of chunks) await file.writeFile(chunk);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** Makes renames outlast a power cut. Windows and some network file systems cannot sync a folder. */
async function syncFolder(path: string): Promise<void> {
  const folder = await open(path, 'r').catch(() => undefined);
  await folder?.sync().catch(() => {});
  await folder?.close();
}

/** A run is written in a hidden folder, which one rename turns into the run. */
export class FolderStore implements Store {
  readonly #root: string;

  constructor(root: string) {
    this.#root = resolve(root);
  }

  locate(path: string): string {
    return join(this.#root, path);
  }

  async #try<T>(verb: string, path: string, action: (location: string) => Promise<T>): Promise<T> {
    try {
      return await action(this.locate(path));
    } catch (error) {
      throw storeError(error, `Could not ${verb} ${this.locate(path)}`);
    }
  }

  list(): Promise<string[]> {
    return this.#try('list', '', async (root) => (await readdir(root).catch(ifMissing)) ?? []);
  }

  read<T>(path: string, consume: (chunks: AsyncIterable<Uint8Array>) => Promise<T>): Promise<T | undefined> {
    return this.#try('read', path, async (location) => {
      const file = await open(location).catch(ifMissing);
      return file && consume(file.createReadStream());
    });
  }

  async lockTarget(name: string): Promise<LockTarget> {
    await this.#try('create', '', (root) => mkdir(root, { recursive: true }));
    return folderLock(this.locate(name));
  }

  begin(run: string): Promise<void> {
    return this.#try('create', partialName(run), (partial) => mkdir(partial));
  }

  isOpen(run: string): Promise<boolean> {
    return this.#try('read', partialName(run), async (partial) => Boolean(await stat(partial).catch(ifMissing)));
  }

  write(run: string, file: string, chunks: AsyncIterable<Uint8Array>): Promise<void> {
    return this.#try('write', `${partialName(run)}/${file}`, async (location) => {
      // A worker that was given up for dead may still be writing the same table.
      const temporary = join(location, '..', `.${randomUUID()}`);
      try {
        await writeDurably(temporary, chunks);
        await rename(temporary, location);
      } finally {
        await rm(temporary, { force: true });
      }
    });
  }

  commit(run: string, sizes: ReadonlyMap<string, number>, manifest: string): Promise<void> {
    return this.#try('finish', run, async (location) => {
      const partial = this.locate(partialName(run));
      const found = new Map<string, number>();
      for (const name of await readdir(partial)) {
        if (name.startsWith('.')) await rm(join(partial, name), { force: true });
        else found.set(name.normalize(), (await stat(join(partial, name))).size);
      }
      checkSizes(sizes, found);
      await writeDurably(join(partial, MANIFEST_FILE), manifest);
      await syncFolder(partial);
      await rename(partial, location);
      await syncFolder(this.#root);
    });
  }

  discard(run: string): Promise<void> {
    return this.#try('delete', partialName(run), async (partial) => {
      // The manifest goes first, but not through a link to a run that was moved elsewhere.
      if ((await lstat(partial).catch(ifMissing))?.isDirectory())
        await rm(join(partial, MANIFEST_FILE), { force: true });
      await rm(partial, { recursive: true, force: true, maxRetries: 3 });
    });
  }

  async remove(run: string): Promise<void> {
    await this.#try('delete', run, (location) => rename(location, this.locate(partialName(run))));
    await this.discard(run);
  }

  #replace(name: string, create: (path: string) => Promise<void>): Promise<void> {
    return this.#try('replace', name, async (location) => {
      // The job's lock is held, so the name can be fixed, and what a crash left under it goes the next time.
      const temporary = this.locate(`.${name}.new`);
      await rm(temporary, { force: true });
      try {
        await create(temporary);
        await rename(temporary, location);
      } finally {
        await rm(temporary, { force: true });
      }
    });
  }

  async markLatest(job: string | undefined, run: string, text: string): Promise<void> {
    await this.#replace(`${latestName(job)}.json`, (path) => writeDurably(path, text));
    // A relative link also holds where the folder is mounted elsewhere.
    await this.#replace(latestName(job), (path) => symlink(run, path, 'dir'));
    await syncFolder(this.#root);
  }

  close(): void {}
}
