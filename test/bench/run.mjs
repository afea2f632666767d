// npm run bench [NAME... | all]: runs benchmarks one after another. The default is the query benchmark.
import { spawnSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { fileURLToPath } from 'node:url';

const NAMES = [
  'queries',
  'commit',
  'scale',
  'cliffs',
  'startup',
  'fetch',
  'zip',
  'deflate',
  'arrow',
  'workbook',
  'read',
  'dump',
  'restore',
  'event-loop',
  'soak',
];
const asked = process.argv.slice(2);
const names = asked.includes('all') ? NAMES : asked.length > 0 ? asked : ['queries'];
const unknown = names.find((name) => !NAMES.includes(name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from: all, ${NAMES.join(', ')}.`);
  process.exit(2);
}

console.log(
  `Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`,
);
for (const name of names) {
  const { status } = spawnSync(process.execPath, [fileURLToPath(new URL(`${name}.mjs`, import.meta.url))], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
