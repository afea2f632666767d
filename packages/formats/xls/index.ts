export { decodeXls, openStreams } from './decode/index.js';
