export { isKyselyQuery, kyselySource } from './kysely-source.js';
