/** Describes an entry's bytes as an archive holds them. */
export interface StoredEntry {
  name: string;
  /** False where the bytes are held as they are. */
  deflated: boolean;
  crc32: number;
  compressedSize: number;
  size: number;
}

/** Writes a ZIP file's entries one after another. Wait for each call before the next. */
export interface Archive {
  startEntry(name: string): void;
  /** The caller may reuse `chunk` once this settles. */
  write(chunk: Uint8Array): Promise<void>;
  endEntry(): Promise<void>;
  /** Adds an entry from bytes that need no compression, or have had it in another archive. */
  addStored(entry: StoredEntry, chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>): Promise<void>;
  finish(): Promise<void>;
  /** Settles when no work is left. It never rejects. */
  discard(): Promise<void>;
}
