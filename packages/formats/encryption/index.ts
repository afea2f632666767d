export { decryptPackage } from './decrypt-package.js';
export { decryptRecords } from './decrypt-records.js';
export { EncryptingSink } from './encrypting-sink.js';
