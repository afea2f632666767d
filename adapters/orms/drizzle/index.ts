export { drizzleSource, isDrizzleQuery } from './drizzle-source.js';
