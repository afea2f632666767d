export type { Connection, Connector, DatabaseAdapter } from './database.js';
export { quoteIdentifier } from './dialect.js';
export {
  type Catalog,
  columnsByKey,
  type Engine,
  type Hidden,
  keyOf,
  qualifiedName,
  type ReadMode,
  type Relation,
  replacedError,
  SNAPSHOT_ID,
  type Statement,
  type TableColumn,
  type TableName,
  touch,
} from './engine.js';
export { isPrivateSocket } from './is-private-socket.js';
export {
  brokenKey,
  checkForeignKey,
  columnList,
  commit,
  type Fields,
  type ForeignKey,
  type Load,
  type Loader,
  type LoadTable,
  refusal,
  refuseDeleteTrigger,
  run,
  tablesToEmpty,
  uncancellable,
  warnOfTrigger,
} from './loader.js';
export {
  acquire,
  borrow,
  connectionLost,
  type Dialect,
  type Lease,
  multipleResultSets,
  noResultSet,
  queryFailed,
  type Reader,
  type SqlQuery,
} from './query.js';
export { repairText } from './repair-text.js';
export { respeller, type Spelling } from './respell.js';
export { RowPage } from './row-page.js';
export { RowQueue } from './row-queue.js';
export { Session } from './session.js';
export { steppedRead } from './stepped-read.js';
export { type RunningQuery, reportRunsOn, streamQuery } from './stream-query.js';
export { CANCEL_AGAIN_MS, CANCEL_TIMEOUT_MS, within } from './waiting.js';
