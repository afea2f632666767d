import { Writable } from 'node:stream';
import type { Session } from '../../../adapters/databases/shared/index.js';
import { exportQuery } from '../../rowcast/index.js';
import type { Settings } from '../options.js';
import { type Statement, tokensOf } from '../period/index.js';
import { exportOptionsFor, type Task, taskError } from '../run/index.js';

/** Exports none of a task's rows to nowhere, which finds a misspelt column, a missing template and the like. */
export async function tryOptions(
  task: Task,
  { sql, params }: Statement,
  session: Session,
  settings: Settings,
): Promise<void> {
  const options = exportOptionsFor(task, settings);
  if (Object.keys(options).length === 0) return;
  const { client, dialect, signal } = session;
  const last = tokensOf(sql, dialect).findLast(({ text }) => text !== ';');
  const empty = `select * from (${sql.slice(0, last && last.at + last.text.length)}) as checked limit 0`;
  // A subquery cannot have two columns of one name on MySQL. The statement itself has been checked already.
  if (dialect === 'mysql' && !(await session.rows(empty, params).catch(() => undefined))) return;
  const nowhere = new Writable({ write: (_chunk, _encoding, done) => done() });
  const format = settings.format === 'csv' ? 'csv' : 'xlsx';
  await exportQuery({ client, sql: empty, params, name: task.label }, nowhere, { ...options, format, signal }).catch(
    (error: unknown) => {
      throw taskError(task, error);
    },
  );
}
