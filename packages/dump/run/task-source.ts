import { clientSource, engineOf } from '../../../adapters/databases/index.js';
import { replacedError, type Session } from '../../../adapters/databases/shared/index.js';
import type { TableSource } from '../../table/index.js';
import type { Settings } from '../options.js';
import { bindPeriod } from '../period/index.js';
import { batchFinisher } from './own-values.js';
import { conditionsFor, sqlFor, type Task } from './task.js';
import { exportOptionsFor } from './task-options.js';

/** Whether a task may read other tables than its own. */
export function mayReadMore(task: Task, settings: Settings): boolean {
  return task.kind !== 'table' || conditionsFor(task, settings).length > 0;
}

/** A task's rows, read in the session's transaction. */
export function taskSource(task: Task, session: Session, shared: Settings): TableSource {
  const options = exportOptionsFor(task, shared);
  const settings = { ...shared, options, csv: { ...shared.csv, ...options.csv } };
  const { client, dialect } = session;
  const { reading } = engineOf(session.reader);
  return {
    name: task.label,
    async *batches(context) {
      const finish = batchFinisher(task, dialect, settings, context);
      await reading?.start(session);
      const { statement, warnings } = await bindPeriod(sqlFor(task, dialect, settings), session, task.moment?.period);
      for (const { code, message } of warnings) context.warn?.(code, message);
      for await (const batch of clientSource({ client, ...statement }).batches(context)) yield finish(batch);
      // What a function reads shows only as it runs, and so could not be locked before the snapshot.
      const replaced = mayReadMore(task, settings) ? await reading?.replaced(session) : undefined;
      if (replaced?.length) throw replacedError(replaced);
      await reading?.end(session);
    },
  };
}
