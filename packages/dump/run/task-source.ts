import { clientSource } from '../../../adapters/databases/index.js';
import type { Session } from '../../../adapters/databases/shared/index.js';
import type { TableSource } from '../../table/index.js';
import type { Settings } from '../options.js';
import { bindPeriod } from '../period/index.js';
import { batchFinisher } from './own-values.js';
import { sqlFor, type Task } from './task.js';
import { exportOptionsFor } from './task-options.js';

/** A task's rows, read in the session's transaction. */
export function taskSource(task: Task, session: Session, shared: Settings): TableSource {
  const options = exportOptionsFor(task, shared);
  const settings = { ...shared, options, csv: { ...shared.csv, ...options.csv } };
  const { client, dialect } = session;
  // PostgreSQL locks every index of a table that it reads, and has room for only some thousands of locks.
  const freesLocks = dialect === 'postgres';
  return {
    name: task.label,
    async *batches(context) {
      const finish = batchFinisher(task, dialect, settings, context);
      if (freesLocks) await session.execute('savepoint rowcast_task');
      const { statement, warnings } = await bindPeriod(sqlFor(task, dialect, settings), session, task.moment?.period);
      for (const { code, message } of warnings) context.warn?.(code, message);
      for await (const batch of clientSource({ client, ...statement }).batches(context)) yield finish(batch);
      if (freesLocks) await session.execute('rollback to savepoint rowcast_task; release savepoint rowcast_task');
    },
  };
}
