import { openKnex } from '../orders.mjs';

const [url, sql, output, options = '{}', bindings = '[]', entry = 'rowcast'] = process.argv.slice(2);
const { exportQuery } = await import(entry);
const db = openKnex(url);
await exportQuery(db.raw(sql, JSON.parse(bindings)), output, JSON.parse(options));
await db.destroy();
