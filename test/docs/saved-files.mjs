import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Saves each snippet of a page whose first line is a comment with a file's name, as a reader of the page would. */
export function saveFilesOf(page, folder) {
  const snippets = readFileSync(page, 'utf8').matchAll(/^```\w+\n((?:\/\/|#) (\w+\.\w+)\n.*?)^```/gms);
  for (const [, code, name] of snippets) writeFileSync(join(folder, name), code);
}
