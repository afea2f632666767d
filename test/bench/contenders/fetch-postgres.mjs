// Reads a query's rows in one of three ways, writes nothing, and prints how many there were.
import pg from 'pg';

const [url, sql, way] = process.argv.slice(2);
const client = new pg.Client(url);
await client.connect();
let rows = 0;

if (way === 'copy') {
  const { to } = await import('pg-copy-streams');
  // The least that a reader must do: look at each byte for a line end, a tab or a backslash.
  const marks = new Uint32Array(256);
  for await (const chunk of client.query(to(`copy (${sql}) to stdout`))) {
    for (let at = 0; at < chunk.length; at++) if (chunk[at] <= 10 || chunk[at] === 92) marks[chunk[at]]++;
  }
  rows = marks[10];
} else if (way === 'cursor') {
  const { default: QueryStream } = await import('pg-query-stream');
  const asText = { getTypeParser: () => (text) => text };
  const stream = client.query(new QueryStream(sql, [], { batchSize: 4096, rowMode: 'array', types: asText }));
  await new Promise((resolve, reject) =>
    stream
      .on('data', () => rows++)
      .on('end', resolve)
      .on('error', reject),
  );
} else {
  const { clientSource } = await import('../../../dist/adapters/databases/index.js');
  const batches = clientSource({ client, sql }).batches({ signal: new AbortController().signal });
  for await (const batch of batches) rows += batch.length;
}
await client.end();
console.log(rows);
