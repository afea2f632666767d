import { RowcastError } from '../../../packages/core/index.js';
import type { SqlQuery } from '../shared/index.js';

export function positionalParams({ params = [] }: SqlQuery<object>): unknown[] {
  if (Array.isArray(params)) return params;
  throw new RowcastError('INVALID_SOURCE', 'PostgreSQL takes params as an array, for $1, $2 and so on.');
}
