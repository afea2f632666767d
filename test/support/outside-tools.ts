import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { inject } from 'vitest';

const run = promisify(execFile);

/** For `describe.runIf`: what is missing is a loud skip, and a failure under `CI=true`. */
export function available(what: string, found: boolean) {
  if (found) return true;
  if (process.env.CI === 'true') throw new Error(`${what} is missing, and CI may skip nothing.`);
  console.warn(`\n!!! SKIPPED: the tests that need ${what}\n`);
  return false;
}

let interpreter: string | undefined;
function findPython() {
  // Debian's packages are visible only to Debian's own interpreter, which need not be the first on the PATH.
  interpreter ??= ['python3', '/usr/bin/python3'].find(
    (name) => spawnSync(name, ['-c', 'import openpyxl, xlrd']).status === 0,
  );
  return interpreter;
}

export const hasPython = () => available('Python with openpyxl and xlrd', findPython() !== undefined);
let officeStarts: boolean | undefined;
export function hasLibreOffice() {
  officeStarts ??= spawnSync('soffice', ['--version']).status === 0;
  return available('LibreOffice', officeStarts);
}

/** Runs a Python script, and parses the JSON that it prints. */
export async function python(script: string, ...args: string[]) {
  const { stdout } = await run(findPython() ?? 'python3', ['-c', script, ...args], { maxBuffer: 1 << 28 });
  return JSON.parse(stdout);
}

const idleProfiles: string[] = [];

/** Converts files of one folder with LibreOffice, in one start, and gives the new paths. `target` is as for `--convert-to`. */
export async function libreOffice(paths: string[], target: string) {
  // Making a profile is most of a first start, so each is used again. Two runs at once cannot share one.
  const profile = idleProfiles.pop() ?? mkdtempSync(join(inject('scratch'), 'office-'));
  const folder = mkdtempSync(join(dirname(paths[0]), 'converted-'));
  try {
    const options = [`-env:UserInstallation=${pathToFileURL(profile)}`, '--headless'];
    await run('soffice', [...options, '--convert-to', target, '--outdir', folder, ...paths]);
  } finally {
    idleProfiles.push(profile);
  }
  return paths.map((path) => join(folder, `${basename(path, extname(path))}.${target.split(':')[0]}`));
}
