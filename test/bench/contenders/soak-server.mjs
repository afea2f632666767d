// The server of soak.mjs: downloads from a pool of five. It answers each message with what it holds at rest.
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import knex from 'knex';
import { exportQuery } from 'rowcast';

const connection = process.argv[2];
const db = knex({ client: connection.startsWith('postgres') ? 'pg' : 'mysql2', connection, pool: { min: 0, max: 5 } });
const running = new Set();
const outcomes = {};

const server = createServer(async (request, response) => {
  const [, rows, filename] = request.url.split('/');
  const query = db('orders').where('id', '<=', Number(rows)).orderBy('id');
  const run = exportQuery(query, response, { filename, timeout: 120_000 }).then(
    () => 'finished',
    (error) => {
      if (!response.headersSent) response.writeHead(500).end(error.message);
      return error.code;
    },
  );
  running.add(run);
  const outcome = await run;
  running.delete(run);
  outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
});

async function atRest(last) {
  await Promise.all(running);
  server.closeAllConnections();
  const connectionsInUse = db.client.pool.numUsed() + db.client.pool.numPendingAcquires();
  if (last) await db.destroy();
  // The worker that deflates large sheets ends after five idle seconds.
  if (last) await setTimeout(5500);
  // Sockets close, and collected buffers are freed, a moment later.
  for (let turn = 0; turn < 3; turn++) await setTimeout(100).then(() => globalThis.gc());
  const { heapUsed, external, rss } = process.memoryUsage();
  const descriptors = readdirSync('/dev/fd').length;
  const peak = process.resourceUsage().maxRSS * 1024;
  return { port: server.address().port, connectionsInUse, descriptors, held: heapUsed + external, rss, peak, outcomes };
}

process.on('message', async ({ last }) => process.send(await atRest(last)));
// Nothing is forced, so the process ends only if no export has left anything behind.
process.on('disconnect', () => server.close());
server.listen(0, '127.0.0.1', () => process.send({}));
