export { type ClientQuery, clientSource, isClientQuery } from './client-source.js';
export { connect } from './connect.js';
export { READERS } from './readers.js';
export { redactUrl } from './redact-url.js';
