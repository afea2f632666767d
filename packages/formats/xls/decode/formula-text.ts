import { attempt, type CellPosition, FUNCTIONS, storedFormula } from '../../../sheet/index.js';
import { ERROR_CODES } from '../record-types.js';
import { type FormulaLinks, readLinkedName, readReference, readSheets } from './formula-references.js';
import { type Dialect, RecordReader } from './record-reader.js';

/** A formula as it is stored: tokens in postfix order, then the data of its array constants. */
export interface StoredFormula {
  bytes: Buffer;
  tokenBytes: number;
  /** Whether it is a shared formula's or a name's, whose 3-D references are offsets as well. */
  floating?: boolean;
}

/** A finished operand, and how tightly its outermost operator binds. */
interface Operand {
  text: string;
  rank: number;
}

/** From the token 0x03 on. */
const BINARY = ['+', '-', '*', '/', '^', '&', '<', '<=', '=', '>=', '>', '<>', ' ', ',', ':'];
const BINARY_RANKS = [3, 3, 4, 4, 5, 2, 1, 1, 1, 1, 1, 1, 9, 8, 10];
const [PERCENT_RANK, SIGN_RANK, UNION_RANK, ATOM_RANK] = [6, 7, 8, 11];
const CALL_BY_NAME = 255;

function known<T>(value: T | undefined): T {
  if (value === undefined) throw new RangeError('The formula holds something that has no text.');
  return value;
}

const quoted = (text: string): string => `"${text.replaceAll('"', '""')}"`;
const numberText = (value: number): string => String(value).toUpperCase();
const booleanText = (value: number): string => (value ? 'TRUE' : 'FALSE');

/** Turns tokens back into text: [MS-XLS] 2.5.198.25. */
class Decompiler {
  readonly #stack: Operand[] = [];
  readonly #tokens: RecordReader;
  readonly #extra: RecordReader;
  readonly #biff8: boolean;
  readonly #links: FormulaLinks;
  readonly #at: CellPosition;
  readonly #floating: boolean;

  constructor(
    { bytes, tokenBytes, floating = false }: StoredFormula,
    at: CellPosition,
    dialect: Dialect,
    links: FormulaLinks,
  ) {
    this.#tokens = new RecordReader(dialect, { data: bytes.subarray(0, tokenBytes) });
    this.#extra = new RecordReader(dialect, { data: bytes }, tokenBytes);
    this.#biff8 = dialect.biff8;
    this.#links = links;
    this.#at = at;
    this.#floating = floating;
  }

  run(): string {
    while (!this.#tokens.ended) {
      const token = this.#tokens.u8();
      // From 0x20 on, each token comes in three classes, which the text does not show.
      const atom = token < 0x20 ? this.#plain(token) : this.#classed(0x20 | (token & 0x1f));
      if (atom !== undefined) this.#stack.push({ text: atom, rank: ATOM_RANK });
    }
    return known(this.#stack.length === 1 ? this.#stack[0] : undefined).text;
  }

  /** Excel stores the parentheses that were typed, but other writers rely on the order of the tokens. */
  #pop(rank = 0): string {
    const operand = known(this.#stack.pop());
    return operand.rank < rank ? `(${operand.text})` : operand.text;
  }

  #operator(text: string, rank: number): undefined {
    this.#stack.push({ text, rank });
  }

  #call(id: number, count: number): string {
    const values = Array.from({ length: count }, () =>
      this.#pop(this.#stack.at(-1)?.rank === UNION_RANK ? ATOM_RANK : 0),
    );
    const name = id === CALL_BY_NAME ? values.pop() : FUNCTIONS.get(id)?.name;
    return `${known(name)}(${values.reverse().join(',')})`;
  }

  #plain(token: number): string | undefined {
    const tokens = this.#tokens;
    const rank = BINARY_RANKS[token - 3];
    if (rank !== undefined) {
      const right = this.#pop(rank + 1);
      return this.#operator(this.#pop(rank) + BINARY[token - 3] + right, rank);
    }
    switch (token) {
      case 0x12: // PtgUplus
      case 0x13: // PtgUminus
        return this.#operator((token === 0x12 ? '+' : '-') + this.#pop(SIGN_RANK), SIGN_RANK);
      case 0x14: // PtgPercent
        return this.#operator(`${this.#pop(PERCENT_RANK)}%`, PERCENT_RANK);
      case 0x15: // PtgParen
        return `(${this.#pop()})`;
      case 0x16: // PtgMissArg
        return '';
      case 0x17: // PtgStr
        return quoted(tokens.text(tokens.u8()));
      case 0x19: {
        // PtgAttr: only a SUM of one argument shows, and only CHOOSE has a table of jumps.
        const [kind, data] = [tokens.u8(), tokens.u16()];
        if (kind & 0x04) tokens.bytes(2 * (data + 1));
        return kind & 0x10 ? this.#call(4, 1) : undefined;
      }
      case 0x1c: // PtgErr
        return known(ERROR_CODES.get(tokens.u8()));
      case 0x1d: // PtgBool
        return booleanText(tokens.u8());
      case 0x1e: // PtgInt
        return String(tokens.u16());
      case 0x1f: // PtgNum
        return numberText(tokens.double());
      default:
        return known<string>(undefined);
    }
  }

  #classed(token: number): string | undefined {
    const tokens = this.#tokens;
    const biff8 = this.#biff8;
    switch (token) {
      case 0x20: // PtgArray
        tokens.bytes(7);
        return this.#array();
      case 0x21: {
        // PtgFunc
        const { id, minArguments } = known(FUNCTIONS.get(tokens.u16()));
        return this.#call(id, minArguments);
      }
      case 0x22: {
        // PtgFuncVar
        const count = tokens.u8() & 0x7f;
        return this.#call(tokens.u16(), count);
      }
      case 0x23: // PtgName
        return known(this.#links.names[tokens.bytes(biff8 ? 4 : 14).readUInt16LE(0) - 1]);
      case 0x24: // PtgRef
      case 0x25: // PtgArea
        return readReference(tokens, biff8, token === 0x25);
      case 0x26: // PtgMemArea. These only announce the tokens that follow.
        this.#extra.bytes(this.#extra.u16() * (biff8 ? 8 : 6));
        return void tokens.bytes(6);
      case 0x27: // PtgMemErr
      case 0x28: // PtgMemNoMem
        return void tokens.bytes(6);
      case 0x29: // PtgMemFunc
      case 0x2e: // PtgMemAreaN
      case 0x2f: // PtgMemNoMemN
        return void tokens.bytes(2);
      case 0x2a: // PtgRefErr
      case 0x2b: // PtgAreaErr
        readReference(tokens, biff8, token === 0x2b);
        return '#REF!';
      case 0x2c: // PtgRefN
      case 0x2d: // PtgAreaN
        return readReference(tokens, biff8, token === 0x2d, this.#at);
      case 0x39: // PtgNameX
        return known(readLinkedName(tokens, biff8, this.#links));
      case 0x3a: // PtgRef3d
      case 0x3b: // PtgArea3d
      case 0x3c: // PtgRefErr3d
      case 0x3d: {
        // PtgAreaErr3d
        const sheets = readSheets(tokens, biff8, this.#links);
        const reference = readReference(tokens, biff8, (token & 1) === 1, this.#floating ? this.#at : undefined);
        return sheets === undefined || token >= 0x3c ? '#REF!' : sheets + reference;
      }
      default:
        return known<string>(undefined);
    }
  }

  #array(): string {
    const extra = this.#extra;
    const columns = this.#biff8 ? extra.u8() + 1 : extra.u8() || 256;
    const rows = extra.u16() + (this.#biff8 ? 1 : 0);
    const item = (): string => {
      const type = extra.u8();
      if (type === 1) return numberText(extra.double());
      if (type === 2) return quoted(extra.text(this.#biff8 ? extra.u16() : extra.u8()));
      const [value] = extra.bytes(8);
      return type === 0 ? '""' : type === 4 ? booleanText(value) : known(ERROR_CODES.get(value));
    };
    return `{${Array.from({ length: rows }, () => Array.from({ length: columns }, item).join(',')).join(';')}}`;
  }
}

/** A formula's text as seen from a cell. Nothing, if it refers to another workbook or holds a token of a macro sheet. */
export function formulaText(
  formula: StoredFormula,
  at: CellPosition,
  dialect: Dialect,
  links: FormulaLinks,
): string | undefined {
  return attempt(() => storedFormula(new Decompiler(formula, at, dialect, links).run()));
}
