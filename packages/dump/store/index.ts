export { withLock } from './lock.js';
export { schemeOf, withStore } from './open-store.js';
export { httpUrl, type S3Options, s3Schema } from './s3-options.js';
export { MANIFEST_FILE, partialName, type Store } from './store.js';
