export { addComments, describeColumns, moneySpelling } from './columns.js';
export { postgresConnector } from './connect.js';
export type { PgClient, PgField } from './driver.js';
export { postgresLoader } from './loader.js';
export { postgres, postgresCompatible } from './postgres.js';
export { clientStreamSource, isQueryStream, type QueryStream } from './query-stream.js';
export { isUnread, readSubmitted, submittedStreamSource } from './submitted-stream.js';
