import { MAX_COLUMNS } from '../../../../core/index.js';
import {
  attempt,
  type CellRange,
  type DefinedName,
  expandTableReferences,
  mapReferences,
  rangesOverlap,
  rangeUnion,
  type TableModel,
} from '../../../../sheet/index.js';
import { wordsIn } from './reference-edit.js';
import { rangeOfEnds } from './site.js';

export interface Area {
  sheet: string;
  range: CellRange;
}

/** Some formulas, and all that they read. */
interface Group extends Area {
  /** By sheet and columns. Absent where they may read anything. */
  reads: Map<string, Area> | undefined;
  stale: boolean;
}

/** So many of a sheet's formulas are followed one by one, and the rest by whole columns, which keeps memory flat. */
const SINGLE_FORMULAS = 1000;
const READS_ANYTHING = /\b(?:INDIRECT|OFFSET|ANCHORARRAY)\(/i;

/** Finds the formulas whose stored results a change makes wrong. It may find too many, and never too few. */
export class Dependencies {
  readonly #names = new Map<string, string[]>();
  readonly #definedNames: readonly DefinedName[];
  readonly #tables: readonly { sheet: string; table: TableModel }[];
  /** By sheet in small letters; then by cell, or for a whole column by minus one less than its index. */
  readonly #groups = new Map<string, Map<number, Group>>();

  constructor(names: readonly DefinedName[], tables: readonly { sheet: string; table: TableModel }[]) {
    for (const { name, formula } of names) {
      const key = name.toLowerCase();
      this.#names.set(key, [...(this.#names.get(key) ?? []), formula]);
    }
    this.#definedNames = names;
    this.#tables = tables;
  }

  /** `range` is the formula's cell, or all the cells of an array formula. */
  add(sheet: string, range: CellRange, text: string): void {
    const key = sheet.toLowerCase();
    const groups = this.#groups.get(key) ?? new Map<number, Group>();
    this.#groups.set(key, groups);
    const place = groups.size < SINGLE_FORMULAS ? range.top * MAX_COLUMNS + range.left : -1 - range.left;
    const group = groups.get(place) ?? { sheet: key, range, reads: new Map(), stale: false };
    groups.set(place, group);
    group.range = rangeUnion(group.range, range);
    const at = { sheet, row: range.top, column: range.left };
    const { reads } = group;
    if (reads && !attempt(() => this.#collect(text, at, reads, new Set()))) group.reads = undefined;
  }

  /** Marks all that depends on these areas, however indirectly. Gives them with the areas of what it marked. */
  spread(changed: readonly Area[]): Area[] {
    const areas = changed.map(({ sheet, range }) => ({ sheet: sheet.toLowerCase(), range }));
    const readers = new Map<string, Set<Group>>();
    const mark = (group: Group): void => {
      if (!group.stale) areas.push(group);
      group.stale = true;
    };
    for (const group of [...this.#groups.values()].flatMap((groups) => [...groups.values()])) {
      if (!group.reads) mark(group);
      for (const { sheet } of group.reads?.values() ?? [])
        readers.set(sheet, (readers.get(sheet) ?? new Set<Group>()).add(group));
    }
    for (const { sheet, range } of areas) {
      const waiting = readers.get(sheet);
      for (const group of waiting ?? []) {
        for (const read of group.reads?.values() ?? [])
          if (read.sheet === sheet && rangesOverlap(read.range, range)) mark(group);
        if (group.stale) waiting?.delete(group);
      }
    }
    return areas;
  }

  /** Which of some formulas that stand in no cell, such as a chart's, read these areas. */
  reading(texts: readonly string[], changed: readonly Area[]): boolean[] {
    const own = new Dependencies(this.#definedNames, this.#tables);
    // Each gets a cell of its own, on a sheet that no workbook can have.
    for (const [index, text] of texts.entries()) own.add('', { top: 0, bottom: 0, left: index, right: index }, text);
    if (changed.length > 0) own.spread(changed);
    return texts.map((_, index) => own.isStale('', 0, index));
  }

  isStale(sheet: string, row: number, column: number): boolean {
    const groups = this.#groups.get(sheet.toLowerCase());
    return (groups?.get(row * MAX_COLUMNS + column) ?? groups?.get(-1 - column))?.stale ?? false;
  }

  anyStale(sheet: string): boolean {
    return [...(this.#groups.get(sheet.toLowerCase())?.values() ?? [])].some(({ stale }) => stale);
  }

  /** Whether it could tell all that the formula reads. `seen` has the names that led here. */
  #collect(
    text: string,
    at: { sheet: string; row: number; column: number },
    reads: Map<string, Area>,
    seen: Set<string>,
  ): boolean {
    if (text === '' || READS_ANYTHING.test(text)) return false;
    const plain = expandTableReferences(text, at, this.#tables);
    // `A1:INDEX(...)` reads what lies between its ends.
    let known = !/\):|:[a-z][\w.]*\(/i.test(plain);
    mapReferences(plain, (ends, sheets = [at.sheet]) => {
      // A span of sheets, or a name that moves with the cell that uses it.
      if (sheets.length > 1 || (seen.size > 0 && ends.some((end) => end.row !== undefined && !end.absoluteRow)))
        known = false;
      const range = rangeOfEnds(ends);
      const sheet = sheets[0]?.toLowerCase() ?? '';
      const key = `${range.left} ${range.right} ${sheet}`;
      reads.set(key, { sheet, range: rangeUnion(reads.get(key)?.range, range) });
      return ends;
    });
    for (const word of this.#names.size > 0 ? wordsIn(plain.toLowerCase()) : []) {
      if (seen.has(word)) continue;
      for (const formula of this.#names.get(word) ?? []) known &&= this.#collect(formula, at, reads, seen.add(word));
    }
    return known;
  }
}
