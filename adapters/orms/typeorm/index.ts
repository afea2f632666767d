export { isTypeormQuery, typeormSource } from './typeorm-source.js';
