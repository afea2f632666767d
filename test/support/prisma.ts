import { execFile } from 'node:child_process';
import { copyFileSync, mkdtempSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { TESTS } from './processes.js';

const require = createRequire(import.meta.url);

/** Generates the client of the tests' schema, as `client` in a new folder. */
export async function generatePrismaClient() {
  // The generator looks for @prisma/client from the schema's folder.
  const folder = mkdtempSync(join(TESTS, 'node_modules/.prisma-'));
  copyFileSync(join(TESTS, 'adapters/orms/prisma/schema.prisma'), join(folder, 'schema.prisma'));
  // Generating needs no schema engine, and naming any program as one keeps Prisma from downloading it.
  const env = { ...process.env, CHECKPOINT_DISABLE: '1', PRISMA_SCHEMA_ENGINE_BINARY: process.execPath };
  const command = [require.resolve('prisma/build/index.js'), 'generate', '--schema', 'schema.prisma'];
  await promisify(execFile)(process.execPath, command, { cwd: folder, env });
  const remove = () => rmSync(folder, { recursive: true, force: true });
  return { folder, generated: require(join(folder, 'client')), remove };
}
