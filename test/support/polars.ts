import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { available } from './outside-tools.js';

const require = createRequire(import.meta.url);
const CACHE = fileURLToPath(new URL('../node_modules/.cache/', import.meta.url));

function tryLoading(): typeof import('nodejs-polars') | undefined {
  try {
    return require('nodejs-polars');
  } catch {
    return undefined;
  }
}

/** Installs into a folder that appears whole or not at all, since test files run side by side. */
function install(spec: string, folder: string) {
  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, 'polars-draft-'));
  try {
    writeFileSync(join(draft, 'package.json'), '{}');
    const flags = [
      '--prefix',
      '.',
      '--no-save',
      '--no-audit',
      '--no-fund',
      '--ignore-scripts',
      '--engine-strict=false',
    ];
    const settings = { cwd: draft, shell: process.platform === 'win32', timeout: 300_000 };
    if (spawnSync('npm', ['install', spec, ...flags], settings).status === 0) renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

/** polars' native package asks for Node 22, so on Node 20 npm skips it, although it works. It is fetched by name. */
function loadWithNativePackage() {
  const { version, optionalDependencies } = require('../node_modules/nodejs-polars/package.json');
  const { header } = process.report.getReport() as { header: { glibcVersionRuntime?: string } };
  const linux = header.glibcVersionRuntime ? '-gnu' : '-musl';
  const abi = process.platform === 'linux' ? linux : process.platform === 'win32' ? '-msvc' : '';
  const name = `nodejs-polars-${process.platform}-${process.arch}${abi}`;
  if (!(name in optionalDependencies)) return undefined;
  const folder = join(CACHE, `${name}-${version}`);
  if (!existsSync(folder)) install(`${name}@${version}`, folder);
  process.env.NODE_PATH = [join(folder, 'node_modules'), process.env.NODE_PATH].filter(Boolean).join(delimiter);
  // Node reads NODE_PATH only when it starts, or when this is called.
  Reflect.get(Module, '_initPaths')();
  return tryLoading();
}

const loaded = tryLoading() ?? loadWithNativePackage();

/** For `describe.runIf`. */
export const hasPolars = () => available("nodejs-polars' native package", loaded !== undefined);
export const pl = loaded as typeof import('nodejs-polars');
