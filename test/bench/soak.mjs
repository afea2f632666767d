// 1,500 downloads over loopback, 20 at a time from a pool of 5, with a third cut off at random. DOWNLOADS sets another number.
import assert from 'node:assert/strict';
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { rm, writeFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { benchFile, median, setting, target } from './harness.mjs';
import { openKnex, serverOrders } from './orders.mjs';
import { hasRowsAndSum } from './tally-output.mjs';

const DOWNLOADS = setting('DOWNLOADS', 1500);
const AT_A_TIME = 20;
const ROUNDS = 10;

const PLANS = fc
  .sample(
    fc.noBias(
      fc.record({
        format: fc.constantFrom('xlsx', 'xlsx', 'csv', 'xml'),
        rows: fc.integer({ min: 1000, max: 10_000 }),
        early: fc.boolean(),
        share: fc.integer({ min: 0, max: 100 }),
      }),
    ),
    { seed: 1, numRuns: DOWNLOADS },
  )
  // Every twenty-fifth is large enough to spool to disk.
  .map((plan, id) => ({ ...plan, id, cut: id % 3 === 0, rows: id % 25 === 0 ? 80_000 : plan.rows }));

/** Leaves while waiting for the first byte, or part of the way through the body. */
async function leave(url, { early, share, rows }) {
  const client = new AbortController();
  const response = fetch(url, { signal: client.signal });
  if (early) {
    await Promise.race([setTimeout(share * 10), response]);
  } else {
    // A row takes at least 50 bytes in any format.
    let left = (rows * 50 * share) / 100;
    for await (const chunk of (await response).body) {
      left -= chunk.length;
      if (left <= 0) break;
    }
  }
  client.abort();
  await response.catch(() => {});
}

async function download(port, plan) {
  const { id, format, rows, cut } = plan;
  const url = `http://127.0.0.1:${port}/${rows}/orders.${format}`;
  if (cut) return leave(url, plan);
  const response = await fetch(url, { signal: AbortSignal.timeout(180_000) });
  if (!response.ok) assert.fail(await response.text());
  const path = benchFile(`${id}.${format}`);
  await writeFile(path, response.body);
  await hasRowsAndSum(0, rows, (rows * (rows + 1)) / 2)(path);
  await rm(path);
}

async function sessions(dialect, url) {
  const db = openKnex(url);
  const query =
    dialect === 'postgres'
      ? db('pg_stat_activity').where({ datname: 'bench', backend_type: 'client backend' })
      : db('information_schema.processlist').where({ db: 'bench' });
  return (await query.finally(() => db.destroy())).length;
}

for (const dialect of ['postgres', 'mysql']) {
  const url = await serverOrders(dialect);
  const sessionsBefore = await sessions(dialect, url);
  const child = fork(new URL('contenders/soak-server.mjs', import.meta.url), [url], { execArgv: ['--expose-gc'] });
  process.on('exit', () => child.kill());
  const exited = once(child, 'exit');
  const answer = async () => (await once(child, 'message', { signal: AbortSignal.timeout(180_000) }))[0];
  const ask = (message) => child.send(message) && answer();
  await answer();
  const before = await ask({});

  console.log(
    `\nSoak on ${dialect}: ${DOWNLOADS} downloads\n\n| Downloads | Held MB | Resident MB | Peak MB |\n| ---: | ---: | ---: | ---: |`,
  );
  const rests = [];
  for (let round = 1; round <= ROUNDS; round++) {
    const end = Math.round((DOWNLOADS * round) / ROUNDS);
    const queue = PLANS.slice(Math.round((DOWNLOADS * (round - 1)) / ROUNDS), end).values();
    const work = async () => {
      for (const plan of queue) await download(before.port, plan);
    };
    await Promise.all(Array.from({ length: AT_A_TIME }, work));
    const rest = await ask({ last: round === ROUNDS });
    rests.push(rest);
    console.log(
      `| ${end} | ${[rest.held, rest.rss, rest.peak].map((bytes) => (bytes / 1e6).toFixed(0)).join(' | ')} |`,
    );
  }
  const after = rests.at(-1);
  const { finished, DESTINATION_CLOSED: cancelled, ...failures } = after.outcomes;
  console.log(
    `\nThe server finished ${finished} and cancelled ${cancelled}. Every file that was received whole is right.`,
  );
  assert.deepEqual(failures, {});
  target('connections in use at rest', Math.max(...rests.map((rest) => rest.connectionsInUse)), { atMost: 0 });
  target('sessions left on the database', (await sessions(dialect, url)) - sessionsBefore, { atMost: 0 });
  target('descriptors leaked', after.descriptors - before.descriptors, { atMost: 0 });
  target('MB more held after the last round than after the first', (after.held - rests[0].held) / 1e6, { atMost: 5 });
  // The allocator keeps freed memory for a while, so resident size climbs at first. It then swings, but has to stay level.
  const [earlier, later] = [rests.slice(-6, -3), rests.slice(-3)].map((some) => median(some.map(({ rss }) => rss)));
  target('resident size in the last three rounds, as a multiple of the three before', later / earlier, {
    atMost: 1.05,
  });
  child.disconnect();
  assert.deepEqual(await Promise.race([exited, setTimeout(10_000, 'still running', { ref: false })]), [0, null]);
}
