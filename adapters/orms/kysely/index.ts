export { isKysely, isKyselyQuery, kyselySource } from './kysely-source.js';
