import type { Progress } from '../output/index.js';
import { counted, oneLine, sizeText } from './text.js';

const REDRAW_MS = 100;
const ERASE_LINE = '\r\x1b[K';
/** A line that wrapped could not be erased. */
const [NO_WRAP, WRAP] = ['\x1b[?7l', '\x1b[?7h'];

let timer: NodeJS.Timeout | undefined;

/** An `onProgress` that keeps one live line on stderr, or undefined if that is no terminal or under `--quiet`. */
export function showProgress(flags: { quiet?: boolean }): ((progress: Progress) => void) | undefined {
  if (flags.quiet || !process.stderr.isTTY || process.env.TERM === 'dumb') return undefined;
  const started = performance.now();
  let latest: Progress | undefined;
  let phaseStart = { time: started, rows: 0 };

  function draw(): void {
    const now = performance.now();
    const parts = [latest ? `${latest.phase} ${latest.sheet ?? ''}`.trim() : 'waiting for rows'];
    if (latest) parts.push(counted(latest.rows, 'row'));
    if (latest && latest.rows > phaseStart.rows) {
      parts.push(`${counted(((latest.rows - phaseStart.rows) * 1000) / (now - phaseStart.time), 'row')}/s`);
    }
    if (latest?.bytes) parts.push(sizeText(latest.bytes));
    parts.push(`${((now - started) / 1000).toFixed(1)} s`);
    process.stderr.write(ERASE_LINE + NO_WRAP + oneLine(parts.join(', ')) + WRAP);
  }

  clearProgress();
  timer = setInterval(draw, REDRAW_MS).unref();
  return (progress) => {
    if (progress.phase !== latest?.phase) phaseStart = { time: performance.now(), rows: progress.rows };
    latest = progress;
  };
}

/** Takes the line away. `printReport` and a failure do so by themselves. */
export function clearProgress(): void {
  if (!timer) return;
  clearInterval(timer);
  timer = undefined;
  process.stderr.write(ERASE_LINE);
}
