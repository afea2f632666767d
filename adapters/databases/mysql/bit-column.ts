import type { ReadContext, Vector } from '../../../packages/table/index.js';
import type { Spelling } from '../shared/index.js';
import { BINARY_FLAG } from './columns.js';
import type { MysqlField } from './driver.js';

/**
 * How a server sends a BIT. A stored one comes as big-endian `bytes`. One that is computed may come as `digits`, or
 * from MySQL's IF and CASE as `recoded` bytes, which it took for Latin-1 and turned into UTF-8.
 */
type Form = 'bytes' | 'digits' | 'recoded';

/** What MySQL's Latin-1 has at 0x80 to 0x9F. */
const CP1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

interface Origin {
  isMariadb: boolean;
  sql: string;
}

/** The forms that the metadata and the SQL allow, the likeliest first. */
function formsOf({ flags, schema, table, orgName }: MysqlField, { isMariadb, sql }: Origin): Form[] {
  if (isMariadb) {
    if (!(flags & BINARY_FLAG)) return ['bytes'];
    // Set operations and windows have the flag of a function's digits, but send bytes. A procedure may hold either.
    return /\b(?:union|intersect|except|over|call|execute)\b/i.test(sql) ? ['bytes', 'digits'] : ['digits'];
  }
  // A column of a table, or of the server's own temporary one.
  if (schema || (orgName && !table)) return ['bytes'];
  const likelyDigits = table || /\b(?:coalesce|ifnull|greatest|least)\b/i.test(sql);
  return likelyDigits ? ['digits', 'recoded', 'bytes'] : ['bytes', 'recoded', 'digits'];
}

function bigEndian(value: Buffer): bigint {
  return BigInt(`0x0${value.toString('hex')}`);
}

function unrecode(value: Buffer): Buffer | undefined {
  const codes = Array.from(value.toString(), (letter) =>
    CP1252.includes(letter) ? 0x80 + CP1252.indexOf(letter) : letter.charCodeAt(0),
  );
  return codes.every((code) => code < 256) ? Buffer.from(codes) : undefined;
}

/** Reads one BIT column. Where the metadata allows several forms, the values tell them apart, or there is a warning. */
export class BitColumn {
  readonly #field: MysqlField;
  /** MariaDB sends a whole column in one form and width. MySQL passes on whatever the chosen branch of a CASE gives. */
  readonly #isUniform: boolean;
  #forms: Form[];

  constructor(field: MysqlField, origin: Origin) {
    this.#field = field;
    this.#isUniform = origin.isMariadb;
    this.#forms = formsOf(field, origin);
  }

  /** The value, unless the column cannot hold it in this form. */
  #read(form: Form, sent: Buffer): bigint | undefined {
    const bits = this.#field.columnLength;
    let value: bigint | undefined;
    if (form === 'digits') {
      const text = sent.toString('latin1');
      // A server may print all 64 bits as a signed number.
      if (/^(?:0|-?[1-9]\d*)$/.test(text)) value = BigInt(text) < 0 ? BigInt(text) + 2n ** 64n : BigInt(text);
    } else {
      const bytes = form === 'bytes' ? sent : unrecode(sent);
      const spare = bytes ? Math.ceil(bits / 8) - bytes.length : -1;
      if (bytes && (this.#isUniform ? spare === 0 : spare >= 0)) value = bigEndian(bytes);
    }
    return value !== undefined && value >> BigInt(bits) === 0n ? value : undefined;
  }

  #readings(sent: Buffer): bigint[] {
    return [...new Set(this.#forms.flatMap((form) => this.#read(form, sent) ?? []))];
  }

  /** Weighs a batch's values before they are spelled, and reports those that stay in doubt. */
  survey({ bytes, starts, ends }: Vector, firstRow: number, context: ReadContext): void {
    if (this.#forms.length === 1) return;
    const values = Array.from(starts, (start, row) => (start < 0 ? undefined : bytes.subarray(start, ends[row])));
    const fitting = this.#forms.filter((form) => values.every((sent) => !sent || this.#read(form, sent) !== undefined));
    if (fitting.length > 0) this.#forms = this.#isUniform ? fitting : [...new Set([...fitting, ...this.#forms])];
    const doubtful = values.flatMap((sent, row) => {
      const readings = sent && this.#readings(sent);
      return readings && readings.length !== 1 ? [{ row, readings }] : [];
    });
    if (doubtful.length === 0) return;
    const [{ row, readings }] = doubtful;
    const column = this.#field.name;
    const doubt = readings.length > 1 ? `is read as ${readings[0]} but may be ${readings[1]}` : 'does not fit its type';
    const message = `Column "${column}": a BIT value ${doubt}, since the server does not say how it sends a computed one. Select CAST(... AS UNSIGNED) to settle it.`;
    context.warn?.('VALUE_GUESSED', message, { column, row: firstRow + row, count: doubtful.length });
  }

  readonly spell: Spelling = (out, bytes, start, end) => {
    const isStored = this.#forms.length === 1 && this.#forms[0] === 'bytes';
    if (isStored && end > start && end - start <= 6) return out.number(bytes.readUIntBE(start, end - start));
    const sent = bytes.subarray(start, end);
    out.text(String(this.#readings(sent)[0] ?? bigEndian(sent)));
  };
}
