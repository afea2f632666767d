import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
for (const name of process.argv.slice(2)) {
  const imported = { ...(await import(name)) };
  assert.notDeepEqual(imported, {});
  assert.deepEqual(imported, { ...require(name) });
}
console.log('one copy');
