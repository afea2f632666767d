import type { Parsers } from './driver.js';

const parseJson = (text: string): unknown => JSON.parse(text);

/** A transaction does not give out its database's parsers. These are PGlite's own for the types that are not text. */
export const USUAL_PARSERS: Parsers = {
  16: (text) => text === 't',
  17: (text) => new Uint8Array(Buffer.from(text.slice(2), 'hex')),
  20: (text) => (Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text)),
  21: Number,
  23: Number,
  26: Number,
  114: parseJson,
  700: Number,
  701: Number,
  3802: parseJson,
};
