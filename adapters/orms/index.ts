export { type ModelQuery, type OrmQuery, ormSource } from './orm-source.js';
