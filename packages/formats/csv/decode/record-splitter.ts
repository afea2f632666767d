/** How a file is split into fields. */
export interface Dialect {
  /** Empty for a file of one column. */
  delimiter: string;
  /** Whether each delimiter is followed by a space that is no part of the field. */
  spaced: boolean;
  /** Empty if nothing is quoted. */
  quote: string;
  /** What protects a quote, a delimiter, a line break or itself. Empty if quotes are only doubled. */
  escape: string;
  /** Whether a quoted value may hold line breaks. */
  multiline: boolean;
  /** `leading` says that no record has come yet. */
  isComment?: (line: string, leading: boolean) => boolean;
}

/** How often something was met, and in which row first. */
export class Tally {
  count = 0;
  row = -1;

  add(row: number): void {
    if (this.count++ === 0) this.row = row;
  }
}

/** What splitting met on its way, besides plain fields. */
export class Findings {
  readonly comments = new Tally();
  /** Values in well-formed quotes. */
  readonly quoted = new Tally();
  /** Those of them that hold a line break. */
  readonly multiline = new Tally();
  /** Those of them whose lines would each make a whole row. */
  readonly swallowing = new Tally();
  /** Quoted values with quotes inside that are not escaped. */
  readonly unescaped = new Tally();
  /** Quotes that start a value and do not enclose it. */
  readonly stray = new Tally();
  /** Those of them that no other quote follows. */
  readonly unclosed = new Tally();
}

/** The fields that stand for no value where they are not quoted, from a row on. */
export interface NullMarks {
  marks: readonly string[];
  from: number;
}

const [LF, CR, SPACE] = [10, 13, 32];
const LINE_BREAK = /\r\n?|\n/;
/** The text so far ends inside a value. */
const MORE = -1;
const NOT_QUOTED = -2;

/** Finds a character again and again, without searching the same stretch twice. */
function finder(text: string, character: string): (from: number) => number {
  let found = character === '' ? text.length : -1;
  let searched = 0;
  return (from) => {
    if (character !== '' && (found < from || from < searched)) {
      searched = from;
      found = text.indexOf(character, from);
      if (found < 0) found = text.length;
    }
    return found;
  };
}

/**
 * Splits text into records. A quote that does not enclose a value is kept as a character, so that it cannot swallow
 * the rows after it. The parsers on npm either fail there or read on, and do not say where they did.
 */
export class RecordSplitter {
  readonly findings = new Findings();
  /** The row of the record that comes next. */
  row = 0;
  readonly #dialect: Dialect;
  readonly #nulls: NullMarks | undefined;
  #pending = '';
  #retryAt = 0;
  /** Of the last record that was not blank, or 0 before the first. */
  #width = 0;
  #text = '';
  #last = false;
  #value = '';
  #met: Tally[] = [];

  constructor(dialect: Dialect, nulls?: NullMarks) {
    this.#dialect = dialect;
    this.#nulls = nulls;
  }

  /** The length of the record that has begun and not ended. */
  get pending(): number {
    return this.#pending.length;
  }

  /** The records that `more` completes. A blank line has one empty field, and a comment has none. */
  push(more: string, last: boolean, eager = false): string[][] {
    const all = this.#pending + more;
    this.#pending = all;
    // A long record is tried again each time it has doubled, which keeps the work linear.
    if (!last && !eager && all.length < this.#retryAt) return [];
    const whole = last ? all.length : Math.max(all.lastIndexOf('\n'), all.slice(0, -1).lastIndexOf('\r')) + 1;
    const records: string[][] = [];
    this.#text = all.slice(0, whole);
    this.#last = last;
    this.#pending = all.slice(this.#split(records));
    this.#retryAt = this.#pending.length * 2;
    return records;
  }

  /** Gives the position after the last whole record. */
  #split(records: string[][]): number {
    const text = this.#text;
    const { delimiter, spaced, quote, escape: escaper, isComment } = this.#dialect;
    const [nextLf, nextCr, nextQuote, nextEscape] = ['\n', '\r', quote, escaper].map((each) => finder(text, each));
    let at = 0;
    while (at < text.length) {
      let end = Math.min(nextLf(at), nextCr(at));
      const line = text.slice(at, end);
      const nulls = this.#nulls && this.row >= this.#nulls.from ? this.#nulls.marks : undefined;
      let record: string[] = [];
      if (isComment?.(line, this.#width === 0)) this.findings.comments.add(this.row);
      else if (nextQuote(at) >= end && nextEscape(at) >= end && !spaced && !nulls) {
        record = delimiter === '' ? [line] : line.split(delimiter);
      } else {
        end = this.#fields(at, record, nulls);
        if (end === MORE) break;
      }
      // DOS programs end a file with Ctrl-Z.
      if (line === '\x1a') record = [''];
      if (record.length > 1 || record[0]) this.#width = record.length;
      records.push(record);
      this.row++;
      at = end + (text.charCodeAt(end) === CR && text.charCodeAt(end + 1) === LF ? 2 : 1);
    }
    return at;
  }

  /** Fills `record`, and gives the position of its line break. */
  #fields(start: number, record: string[], nulls: readonly string[] | undefined): number {
    const text = this.#text;
    const { delimiter, spaced, quote } = this.#dialect;
    const broken: number[] = [];
    this.#met = [];
    let at = start;
    for (;;) {
      const opening = this.#afterSpaces(at);
      let end = text[opening] === quote ? this.#quoted(opening + 1) : NOT_QUOTED;
      if (end === NOT_QUOTED) {
        end = this.#bare(at);
        if (end !== MORE && nulls?.includes(text.slice(at, end))) this.#value = '';
      } else if (this.#met.at(-1) === this.findings.multiline) broken.push(record.length);
      if (end === MORE) return MORE;
      record.push(this.#value);
      at = end;
      if (delimiter === '' || !text.startsWith(delimiter, at)) break;
      at += delimiter.length;
      if (spaced && text.charCodeAt(at) === SPACE) at++;
    }
    for (const column of broken) if (this.#swallows(record, column)) this.#met.push(this.findings.swallowing);
    for (const tally of this.#met) tally.add(this.row);
    return at;
  }

  #afterSpaces(from: number): number {
    let at = from;
    while (this.#text.charCodeAt(at) === SPACE && this.#dialect.delimiter !== ' ') at++;
    return at;
  }

  #endsField(at: number): boolean {
    const code = this.#text.charCodeAt(at);
    const { delimiter } = this.#dialect;
    if (code === LF || code === CR || at >= this.#text.length) return true;
    return code === delimiter.charCodeAt(0) && this.#text.startsWith(delimiter, at);
  }

  /** Whether the escape character at a position protects the next one. Elsewhere, as in `\N` or `C:\temp`, it is text. */
  #escapes(at: number): boolean {
    const { quote, escape: escaper } = this.#dialect;
    const next = this.#text[at + 1];
    return next !== undefined && (next === quote || next === escaper || this.#endsField(at + 1));
  }

  /** Reads a field without quotes, and gives its end. */
  #bare(start: number): number {
    const text = this.#text;
    const escaper = this.#dialect.escape;
    let [value, from, at] = ['', start, start];
    for (; !this.#endsField(at); at++) {
      if (escaper === '' || text[at] !== escaper || !this.#escapes(at)) continue;
      value += text.slice(from, at);
      from = ++at;
      if (text.startsWith('\r\n', at)) at++;
    }
    this.#value = value + text.slice(from, at);
    return at === text.length && !this.#last ? MORE : at;
  }

  /** Reads a value from just after its opening quote, and gives the field's end. */
  #quoted(start: number): number {
    const text = this.#text;
    const { quote, escape: escaper, multiline } = this.#dialect;
    const { findings } = this;
    const [quoteCode, escapeCode] = [quote.charCodeAt(0), escaper === '' ? -1 : escaper.charCodeAt(0)];
    let [value, from, lines] = ['', start, false];
    for (let at = start; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === LF || code === CR) {
        if (!multiline) return this.#illQuoted(start);
        lines = true;
      } else if (code === escapeCode ? this.#escapes(at) : code === quoteCode && text[at + 1] === quote) {
        value += text.slice(from, at);
        from = ++at;
      } else if (code === quoteCode) {
        const end = this.#afterSpaces(at + 1);
        if (!this.#endsField(end)) return this.#illQuoted(start);
        this.#value = value + text.slice(from, at);
        this.#met.push(findings.quoted);
        if (lines) this.#met.push(findings.multiline);
        return end;
      }
    }
    if (!this.#last) return MORE;
    const end = this.#illQuoted(start);
    if (end === NOT_QUOTED) this.#met.push(findings.unclosed);
    return end;
  }

  /** `"He said "no" to me"` is one value, if it ends on its line. Any other opening quote is a character like the rest. */
  #illQuoted(start: number): number {
    const text = this.#text;
    const { quote } = this.#dialect;
    let [inner, divided] = [0, false];
    for (let at = start; at < text.length && text[at] !== '\n' && text[at] !== '\r'; at++) {
      if (this.#endsField(at)) {
        if (text[at + 1] === quote) break;
        divided = true;
      } else if (text[at] === quote) {
        // A comma that a space follows, as in `"said "no", and left"`, is part of a sentence.
        const prose = inner % 2 === 1 && text[at + 2] === ' ' && text[at + 1] === ',' && !this.#dialect.spaced;
        if (this.#endsField(at + 1) && !prose) {
          if (divided && inner % 2 === 1) break;
          this.#value = text.slice(start, at);
          this.#met.push(this.findings.unescaped);
          return at + 1;
        }
        inner++;
      }
    }
    this.#met.push(this.findings.stray);
    return NOT_QUOTED;
  }

  /** Whether most lines of a value would be rows as wide as the one before, were its quotes characters. */
  #swallows(record: readonly string[], column: number): boolean {
    const { delimiter, spaced } = this.#dialect;
    if (this.#width < 2) return false;
    const widths = record[column].split(LINE_BREAK).map((line) => {
      const parts = line.split(delimiter);
      return parts.filter((part, i) => i === 0 || spaced || delimiter !== ',' || part[0] !== ' ').length;
    });
    widths[0] += column;
    widths[widths.length - 1] += record.length - column - 1;
    return widths.filter((width) => width === this.#width).length * 2 > widths.length;
  }
}
