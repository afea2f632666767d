// Reads the query through rowcast's adapter, and writes nothing.
import { knexSource } from '../../../dist/adapters/orms/knex/index.js';
import { openKnex } from '../orders.mjs';

const [url, sql] = process.argv.slice(2);
const db = openKnex(url);
let rows = 0;
for await (const batch of knexSource(db.raw(sql)).batches({ signal: new AbortController().signal }))
  rows += batch.length;
await db.destroy();
console.log(rows);
