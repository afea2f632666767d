import { setTimeout } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { LockTarget } from './store.js';

/** The cells that both threads share, and the values of `STATE`. */
const [TICKS, STATE, BEATS] = [0, 1, 2];
const [IDLE, BEATING, STOPPED] = [0, 1, 2];
/** A signed request must be made anew before its credentials expire. */
const REFRESH_EVERY = 60_000;

/** It is text, and needs only Node, so that it also works from inside an application's bundle. */
const WATCHER = `
const { writeFileSync } = require('node:fs');
const pulses = new Map();

async function beat({ file, url, headers }, timeout) {
  if (file) return writeFileSync(file, String(Date.now()));
  const response = await fetch(url, { method: 'PUT', headers, redirect: 'manual', signal: AbortSignal.timeout(timeout) });
  await response.arrayBuffer();
}

async function watch({ id, cells, timeout, longestBlock }) {
  for (let ticks, since; Atomics.load(cells, ${STATE}) !== ${STOPPED}; ) {
    const seen = ticks;
    ticks = Atomics.load(cells, ${TICKS});
    if (ticks !== seen) since = performance.now();
    else if (performance.now() - since < longestBlock && Atomics.compareExchange(cells, ${STATE}, ${IDLE}, ${BEATING}) === ${IDLE}) {
      Atomics.add(cells, ${BEATS}, 1);
      await beat(pulses.get(id), timeout).catch(() => {});
      Atomics.store(cells, ${STATE}, ${IDLE});
    }
    await new Promise((resolve) => setTimeout(resolve, timeout / 8));
  }
  pulses.delete(id);
}

require('node:worker_threads').parentPort.on('message', (order) => {
  const isNew = !pulses.has(order.id);
  pulses.set(order.id, order.pulse);
  if (isNew) watch(order);
});`;

/** One thread serves all locks, since starting one costs more than a small dump. */
let watcher: Worker | undefined;
let locks = 0;

function startWatcher(): Worker {
  // The application's own preloads and loaders have no business in it.
  const thread = new Worker(WATCHER, { eval: true, execArgv: [], env: {} });
  thread.on('error', () => {}).unref();
  return thread.on('exit', () => {
    watcher = undefined;
  });
}

/**
 * SQLite blocks this thread for as long as a query takes to find a row, and no timer can renew a lock meanwhile. So
 * another thread writes the lock's pulse whenever this one stands still. A process that is dead or frozen writes none.
 * Gives the function that ends this.
 */
export async function keepAlive(
  target: LockTarget,
  timeout: number,
  longestBlock = Infinity,
): Promise<() => Promise<void>> {
  const order = { id: ++locks, cells: new Int32Array(new SharedArrayBuffer(12)), timeout, longestBlock };
  const { cells } = order;
  async function send(): Promise<void> {
    try {
      const pulse = await target.pulse();
      watcher ??= startWatcher();
      watcher.postMessage({ ...order, pulse });
    } catch {
      // Where threads are forbidden, the lock is still renewed in the ordinary way.
    }
  }
  const timers = [setInterval(() => Atomics.add(cells, TICKS, 1), timeout / 16), setInterval(send, REFRESH_EVERY)];
  await send();
  return async () => {
    for (const timer of timers) clearInterval(timer);
    while (Atomics.compareExchange(cells, STATE, IDLE, STOPPED) === BEATING && watcher) await setTimeout(10);
    if (Atomics.load(cells, BEATS) > 0) await target.clearPulse().catch(() => {});
  };
}
