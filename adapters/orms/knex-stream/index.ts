export { knexStreamSource, watchKnexStream } from './knex-stream-source.js';
