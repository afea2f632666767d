import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
/** From here a script can import the built 'rowcast', and every package that the tests have. */
export const TESTS = fileURLToPath(new URL('..', import.meta.url));
export const CLI = fileURLToPath(new URL('../../dist/packages/cli/main.js', import.meta.url));

/** Starts a process that ends with the test at the latest. */
export function start(command: string, args: string[], options: { cwd?: string; env?: NodeJS.ProcessEnv } = {}) {
  const env = { ...process.env, DATABASE_URL: undefined, ...options.env };
  const child = spawn(command, args, { cwd: options.cwd ?? TESTS, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const chunks: Buffer[] = [];
  let stderr = '';
  child.stdout.on('data', (chunk) => chunks.push(chunk));
  child.stderr.setEncoding('utf8').on('data', (text) => {
    stderr += text;
  });
  const ended = once(child, 'close').then(([code, signal]) => {
    const bytes = Buffer.concat(chunks);
    return { code, signal, bytes, stdout: bytes.toString(), stderr };
  });
  return { child, ended };
}

export const startCli = (args: string[], options = {}) => start(process.execPath, [CLI, ...args], options);

export const scriptArguments = (script: string) => ['--input-type=module', '-e', script];
export const startScript = (script: string, ...args: string[]) =>
  start(process.execPath, [...scriptArguments(script), ...args]);

/** An empty folder, in which a program finds the built 'rowcast' and every package that the tests have. */
export function userProject() {
  const cache = join(TESTS, 'node_modules/.cache');
  mkdirSync(cache, { recursive: true });
  const folder = mkdtempSync(join(cache, 'project-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs an example of the manual. It is copied to where it finds the packages that only the tests install. */
export function startExample(name: string, cwd: string) {
  const folder = userProject();
  cpSync(join(ROOT, 'docs/examples'), folder, { recursive: true });
  return start(process.execPath, [join(folder, name)], { cwd });
}
