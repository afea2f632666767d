import { createHash } from 'node:crypto';
import { RowcastError } from '../core/index.js';
import { type Manifest, type ManifestFile, readManifest } from './manifest.js';
import { MANIFEST_FILE, type S3Options, type Store, s3Schema, withStore } from './store/index.js';
import { parseOptions, strictObject } from './validation.js';

export interface DumpProblem {
  file: string;
  problem: 'missing' | 'size' | 'checksum' | 'unlisted';
  message: string;
}

export interface Verification {
  ok: boolean;
  manifest: Manifest;
  problems: DumpProblem[];
}

const optionsSchema = strictObject({ s3: s3Schema.optional() });

async function measure(chunks: AsyncIterable<Uint8Array>): Promise<{ bytes: number; sha256: string }> {
  const hash = createHash('sha256');
  let bytes = 0;
  for await (const chunk of chunks) {
    hash.update(chunk);
    bytes += chunk.length;
  }
  return { bytes, sha256: hash.digest('hex') };
}

async function checkFile(store: Store, { file, bytes, sha256 }: ManifestFile): Promise<DumpProblem | undefined> {
  const found = await store.read(file, measure);
  if (!found) return { file, problem: 'missing', message: `${file} is missing.` };
  if (found.bytes !== bytes) {
    return { file, problem: 'size', message: `${file} has ${found.bytes} bytes, and should have ${bytes}.` };
  }
  if (found.sha256 === sha256) return undefined;
  return { file, problem: 'checksum', message: `${file} has changed: its SHA-256 is not the manifest's.` };
}

/**
 * Compares a run's files with its manifest. `run` is the run's folder or `s3://` address. Faulty files are reported;
 * a manifest that is missing or unreadable is an error.
 *
 * @example
 * const { problems } = await verifyDump('dumps/2024-03-10T02-30-00.012Z');
 */
export async function verifyDump(run: string | URL, options: { s3?: S3Options } = {}): Promise<Verification> {
  return withStore(run, parseOptions(optionsSchema, options).s3, async (store) => {
    const manifest = await readManifest(store, '');
    if (!manifest) {
      throw new RowcastError(
        'READ_FAILED',
        `${store.locate('')} has no ${MANIFEST_FILE}, so it is not a finished run. Give the time-stamped folder of one run.`,
      );
    }
    const listed = new Map(manifest.files.map((entry) => [entry.file, entry]));
    const problems: DumpProblem[] = [];
    for (const entry of listed.values()) {
      const problem = await checkFile(store, entry);
      if (problem) problems.push(problem);
    }
    for (const file of await store.list()) {
      // File managers leave hidden files, and no file of a dump is hidden.
      if (file === MANIFEST_FILE || file.startsWith('.') || listed.has(file)) continue;
      problems.push({ file, problem: 'unlisted', message: `${file} is not in the manifest.` });
    }
    return { ok: problems.length === 0, manifest, problems };
  });
}
