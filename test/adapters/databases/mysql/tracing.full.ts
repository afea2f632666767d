import { expect, it } from 'vitest';
import { hasDatabase, serverUrl } from '../../../support/databases.js';
import { tempFiles } from '../../../support/files.js';
import { startScript } from '../../../support/processes.js';

const file = tempFiles();

const SCRIPT = `
import { createRequire } from 'node:module';
import { exportQuery } from 'rowcast';
const require = createRequire(process.cwd() + '/');
const { InMemorySpanExporter, SimpleSpanProcessor } = require('@opentelemetry/sdk-trace-base');
const { NodeTracerProvider } = require('@opentelemetry/sdk-trace-node');
const { MySQL2Instrumentation } = require('@opentelemetry/instrumentation-mysql2');
const exporter = new InMemorySpanExporter();
new NodeTracerProvider({ spanProcessors: [new SimpleSpanProcessor(exporter)] }).register();
require('@opentelemetry/instrumentation').registerInstrumentations({ instrumentations: [new MySQL2Instrumentation()] });
const [url, path, ...statements] = process.argv.slice(1);
const client = require('mysql2/promise').createPool(url);
for (const sql of statements) await exportQuery({ client, sql }, path).catch(() => {});
await client.end();
const spans = exporter.getFinishedSpans();
const failed = (sql) => spans.filter(({ attributes }) => Object.values(attributes).includes(sql)).map(({ status }) => status.code === 2);
console.log(JSON.stringify(statements.map(failed)));`;

it.runIf(hasDatabase('mysql'))('gives each query one finished span under OpenTelemetry', async () => {
  const statements = ['select 42', 'select 42 limit 0', 'select nothing'];
  const { stdout, stderr } = await startScript(SCRIPT, serverUrl('mysql'), file('out.csv'), ...statements).ended;
  expect([stdout.trim(), stderr]).toEqual(['[[false],[false],[true]]', '']);
});
