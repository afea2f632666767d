import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

const GNU_TIME = '/usr/bin/time';
const REPORT_PEAK = new URL('report-peak.mjs', import.meta.url).href;
/** With extra certificates Node takes about 50 ms longer to start, whatever it then runs. */
const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** A number from the environment, such as `ROWS=200000`. */
export const setting = (name, fallback) => Number(process.env[name] ?? fallback);

const folder = mkdtempSync(join(tmpdir(), 'rowcast-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

/** A path in a folder that goes when the benchmark ends. */
export const benchFile = (name) => join(folder, name);

function commandOf({ script, command, args = [] }) {
  if (script) return [process.execPath, ['--import', REPORT_PEAK, fileURLToPath(script), ...args.map(String)]];
  const timed = process.platform === 'linux' && existsSync(GNU_TIME);
  return timed ? [GNU_TIME, ['-f', '%M', '-o', benchFile('peak'), command, ...args]] : [command, args];
}

/** Runs a Node `script` (a URL) or another `command` as a whole process. */
export async function measure(contender) {
  const [program, args] = commandOf(contender);
  const start = performance.now();
  const child = spawn(program, args, {
    stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
    env: { ...ENVIRONMENT, ...contender.env },
  });
  const [[code], stdout, usage] = await Promise.all([once(child, 'exit'), text(child.stdout), text(child.stdio[3])]);
  const seconds = (performance.now() - start) / 1000;
  if (code !== 0) throw new Error(`${contender.name} ended with ${code}`);
  const [peak, cpu] = usage.split(' ');
  const kilobytes = program === GNU_TIME ? readFileSync(benchFile('peak'), 'utf8') : peak;
  return { seconds, cpuSeconds: Number(cpu), peakMb: kilobytes ? (Number(kilobytes) * 1024) / 1e6 : undefined, stdout };
}

export const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

/**
 * Runs the contenders in turn, `RUNS` times over (by default `runs`, or a contender's own lower `runs`), and gives each
 * one's runs. A contender is `{ name, script or command, args, output?, check? }`; `check(output, stdout)` throws if the
 * first run's result is wrong.
 */
export async function runInTurn(contenders, runs = 3) {
  const rounds = setting('RUNS', runs);
  const measured = contenders.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [index, contender] of contenders.entries()) {
      if (round >= (contender.runs ?? rounds)) continue;
      const { output, check } = contender;
      const run = await measure(contender);
      if (round === 0) await check?.(output, run.stdout);
      measured[index].push({ ...run, fileMb: output && statSync(output).size / 1e6 });
      if (output) rmSync(output);
    }
  }
  return measured;
}

/** Prints each contender's median time, highest peak and file size, and how many times faster it is than `baseline`. */
export async function compare(title, contenders, baseline, runs) {
  const results = {};
  for (const [index, all] of (await runInTurn(contenders, runs)).entries()) {
    const seconds = median(all.map((run) => run.seconds));
    const peakMb = all[0].peakMb && Math.max(...all.map((run) => run.peakMb));
    results[contenders[index].name] = { seconds, peakMb, fileMb: all[0].fileMb };
  }
  console.log(`\n${title}\n\n| | Seconds | ${baseline ? `Against ${baseline} | ` : ''}Peak MB | File MB |`);
  console.log(`| --- | ---: | ${baseline ? '---: | ' : ''}---: | ---: |`);
  for (const [name, { seconds, peakMb, fileMb }] of Object.entries(results)) {
    const ratio = baseline ? `${(results[baseline].seconds / seconds).toFixed(1)}× | ` : '';
    console.log(
      `| ${name} | ${seconds.toFixed(2)} | ${ratio}${peakMb?.toFixed(0) ?? ''} | ${fileMb?.toFixed(1) ?? ''} |`,
    );
  }
  return results;
}

/** Prints a figure beside its target, `{ atLeast }` or `{ atMost }`. A miss makes the benchmark exit with 1. */
export function target(label, value, { atLeast = -Infinity, atMost = Infinity }) {
  const met = value >= atLeast && value <= atMost;
  if (!met) process.exitCode = 1;
  const wanted = atMost === Infinity ? `at least ${atLeast}` : `at most ${atMost}`;
  console.log(`${met ? 'met   ' : 'MISSED'} ${label}: ${Number(value.toPrecision(3))} (${wanted})`);
}
