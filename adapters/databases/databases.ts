import { mysql } from './mysql/index.js';
import { postgres } from './postgres/index.js';
import type { DatabaseAdapter } from './shared/index.js';
import { sqlite } from './sqlite/index.js';

export const DATABASES: readonly DatabaseAdapter[] = [postgres, mysql, sqlite];

/** The database behind a driver's pool or connection, if the driver is supported. */
export function databaseOf(client: unknown): DatabaseAdapter | undefined {
  return typeof client === 'object' && client !== null ? DATABASES.find(({ owns }) => owns(client)) : undefined;
}
