import { randomUUID } from 'node:crypto';
import { copyFileSync, mkdtempSync } from 'node:fs';
import { basename, join } from 'node:path';
import { inject } from 'vitest';

/** The result gives a fresh path for a file name, in a folder that goes when the run ends. */
export function tempFiles() {
  return (name: string) => join(mkdtempSync(join(inject('scratch'), 'f')), name);
}

/** Keeps a small XLSX or XML file in `ROWCAST_SAMPLES`, if that is set. `.ci/run` checks these against the schemas. */
export function keepSample(path: string) {
  const folder = process.env.ROWCAST_SAMPLES;
  if (folder) copyFileSync(path, join(folder, `${randomUUID().slice(0, 8)}-${basename(path)}`));
  return path;
}
