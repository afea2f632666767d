import { once } from 'node:events';
import { PassThrough, type Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { loadPackage } from '../../core/index.js';
import type { ManifestFile } from '../manifest.js';
import { type OpenRun, storeFile } from './write-file.js';

/** A stream holds on to its chunks. */
async function* copies(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) yield Buffer.from(chunk);
}

/** Gives `write` a run whose files go, one after another, straight into one ZIP file of the real run. */
export async function writeArchive(
  run: OpenRun,
  archive: string,
  parent: AbortSignal,
  write: (inner: OpenRun) => Promise<ManifestFile[]>,
): Promise<ManifestFile[]> {
  const { ZipFile } = await loadPackage('yazl', () => import('yazl'));
  const compress = run.settings.format === 'csv' && !run.settings.gzip;
  const { files, bytes, sha256 } = await storeFile(run, archive, parent, async (out, signal) => {
    const zip = new ZipFile();
    const output = zip.outputStream as Readable;
    zip.on('error', (error) => output.destroy(error));
    const piping = pipeline(output, out);
    piping.catch(() => {});
    const store: OpenRun['store'] = {
      async write(_run, file, chunks) {
        const entry = new PassThrough().on('error', () => {});
        zip.addReadStream(entry, file, { compress });
        await Promise.all([pipeline(copies(chunks), entry, { signal }), once(entry, 'end', { signal })]);
      },
    };
    const written = await write({ ...run, store });
    zip.end();
    await piping;
    return { files: written };
  });
  return files.map((file) => {
    const entry = { file: file.file, bytes: file.bytes, sha256: file.sha256 };
    return { ...file, file: archive, bytes, sha256, entry };
  });
}
