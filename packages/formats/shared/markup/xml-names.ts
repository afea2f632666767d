import { localName } from './xml-text.js';

export interface XmlName {
  bytes: Uint8Array;
  local: string;
}

const SLOTS = 1024;

/** Remembers the strings of short runs of bytes that keep coming back, so that a tag costs no allocation. */
export class XmlNames {
  readonly #slots = new Array<XmlName | undefined>(SLOTS).fill(undefined);

  get(bytes: Buffer, start: number, end: number): XmlName {
    let hash = 0;
    for (let at = start; at < end; at++) hash = (hash * 31 + bytes[at]) & (SLOTS - 1);
    const known = this.#slots[hash];
    if (known?.bytes.length === end - start && spells(bytes, start, known)) return known;
    // A property key is interned, and V8 compares interned strings by address.
    const [local] = Object.keys({ [localName(bytes.toString('utf8', start, end))]: 0 });
    const name = { bytes: new Uint8Array(bytes.subarray(start, end)), local };
    this.#slots[hash] = name;
    return name;
  }
}

export function spells(bytes: Buffer, start: number, name: XmlName): boolean {
  const expected = name.bytes;
  for (let i = 0; i < expected.length; i++) if (bytes[start + i] !== expected[i]) return false;
  return true;
}
