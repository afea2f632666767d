import { writeFileSync } from 'node:fs';
import { beforeAll, expect, it } from 'vitest';
import { runCli } from '../support/cli-in-process.js';
import { testDatabase } from '../support/databases.js';
import { tempFiles } from '../support/files.js';
import { commands, LIBRARY_NAME } from './library-names.js';

const path = tempFiles();
const db = testDatabase('sqlite');
beforeAll(() => db.knex.raw('create table t as select 1 as id'));

const csv = (text = 'a,b\n1,2\n') => {
  const file = path('in.csv');
  writeFileSync(file, text);
  return file;
};
const starts = {
  export: () => [db.url, '-c', 'select id from t', '-o', path('out.csv')],
  convert: () => [csv(), path('out.xls')],
  dump: () => [db.url, '-o', path('dumps')],
};

it.each(Object.entries(starts))('%s names no option, whatever a flag is given', async (name, start) => {
  const said: string[] = [];
  for (const flag of commands.find((command) => command.name() === name)?.options ?? []) {
    if (/^--(?:out|output|json|file|temp-dir)$/.test(`${flag.long}`)) continue;
    const odd = flag.flags.includes('=') ? ['id=', 'id=?', 'none=sum'] : ['', '0', '??'];
    for (const value of flag.required ? (flag.argChoices?.slice(-1) ?? odd) : [undefined]) {
      const { error, stderr } = await runCli(name, ...start(), `${flag.long}${value === undefined ? '' : `=${value}`}`);
      said.push(...`${error ?? ''}\n${stderr}`.split('\n').filter((line) => line && !line.startsWith('Wrote')));
    }
  }
  expect(said.length).toBeGreaterThan(20);
  expect(
    said.filter(
      (line) => LIBRARY_NAME.test(line) || /^(?:warning: )?[a-z]\S* (?:must|cannot|has no|is for) /.test(line),
    ),
  ).toEqual([]);
});
