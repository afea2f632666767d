import { RowcastError } from '../../../packages/core/index.js';

/** A pool, cluster or connection of the `mariadb` package, in either API. It looks much like mysql2's, and works otherwise. */
export function isMariadbPackage(client: object): boolean {
  if (!('getConnection' in client)) return 'batch' in client && 'escapeId' in client;
  return 'batch' in client || ('of' in client && !('_nodes' in client || 'poolCluster' in client));
}

export function mariadbPackage(): RowcastError {
  const message =
    'The mariadb package is not supported. Use mysql2, which reads MariaDB servers too: npm install mysql2';
  return new RowcastError('UNSUPPORTED_DRIVER', message);
}
