import { messageOf, RowcastError } from '../../../packages/core/index.js';
import { connectionLost, multipleResultSets, queryFailed } from '../shared/index.js';

/** How the three drivers say that the database is closed. */
const CLOSED = /(connection|database) is not open|statement has been finalized|Database (handle )?is closed/;

export function translate(error: unknown): RowcastError {
  if (error instanceof RowcastError) return error;
  if (CLOSED.test(messageOf(error))) return connectionLost(error);
  return messageOf(error).includes('more than one statement') ? multipleResultSets(error) : queryFailed(error);
}
