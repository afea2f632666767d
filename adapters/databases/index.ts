export { type ClientQuery, clientSource, isClientQuery } from './client-source.js';
export { connect, type DatabaseConnection } from './connect.js';
export { engineOf } from './connectors.js';
export { DATABASES, databaseOf } from './databases.js';
export { LOADERS } from './loaders.js';
