import type { Storage } from './directory.js';

function numbers(...values: number[]): Buffer {
  const bytes = Buffer.alloc(values.length * 4);
  for (const [index, value] of values.entries()) bytes.writeUInt32LE(value, index * 4);
  return bytes;
}

/** UNICODE-LP-P4: the length in bytes, then the text, padded to a multiple of four. */
function text(value: string): Buffer {
  const bytes = Buffer.from(value, 'utf16le');
  return Buffer.concat([numbers(bytes.length), bytes, Buffer.alloc(bytes.length % 4)]);
}

/** The storage that says that the package is encrypted, [MS-OFFCRYPTO] 2.1 and 2.3.4.1 to 2.3.4.3. It is always the same. */
export function dataSpaces(): Storage {
  // ReaderVersion, UpdaterVersion and WriterVersion, each 1.0.
  const versions = numbers(1, 1, 1);
  // One reference component, which is a stream.
  const mapEntry = Buffer.concat([numbers(1, 0), text('EncryptedPackage'), text('StrongEncryptionDataSpace')]);
  const transformId = text('{FF9A3F03-56EF-4613-BDD5-5A41C1D07246}');
  const primary = Buffer.concat([
    // TransformLength and TransformType
    numbers(8 + transformId.length, 1),
    transformId,
    text('Microsoft.Container.EncryptionTransform'),
    versions,
    // An empty EncryptionName, EncryptionBlockSize, CipherMode and Reserved
    numbers(0, 0, 0, 4),
  ]);
  return {
    Version: Buffer.concat([text('Microsoft.Container.DataSpaces'), versions]),
    // Both of these start with HeaderLength and a count.
    DataSpaceMap: Buffer.concat([numbers(8, 1, 4 + mapEntry.length), mapEntry]),
    DataSpaceInfo: { StrongEncryptionDataSpace: Buffer.concat([numbers(8, 1), text('StrongEncryptionTransform')]) },
    TransformInfo: { StrongEncryptionTransform: { '\x06Primary': primary } },
  };
}
