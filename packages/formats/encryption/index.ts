export { decryptPackage } from './decrypt-package.js';
export { EncryptingSink } from './encrypting-sink.js';
