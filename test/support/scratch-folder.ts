import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Vitest's global set-up of the folder that `tempFiles` uses. */
export function setup(project) {
  const folder = mkdtempSync(join(tmpdir(), 'rowcast-test-'));
  project.provide('scratch', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
