import { describeValue, isLikelyTypo, optionName, RowcastError, suggest } from '../../core/index.js';
import { mergeStyles, NameSet } from '../../sheet/index.js';
import type { Column } from '../../table/index.js';
import type { ColumnOptions, ComputedColumn, SheetOptions } from '../options.js';

/** A column of the output, from the source or computed. */
export interface Field {
  /** Its place in `Rows.vectors`. */
  id: number;
  /** The name that options know it by. */
  name: string;
  /** Final once the fields are fixed. */
  header: string;
  /** With the type that options gave it. */
  column: Column;
  options: ColumnOptions;
  /** The column as the source gave it, and its place there. */
  source?: { column: Column; index: number };
  computed?: ComputedColumn;
}

export const NUMBER_TYPES: ReadonlySet<string> = new Set(['integer', 'decimal', 'float', 'money']);

function withType(column: Column, { type, total, numberFormat }: ColumnOptions): Column {
  if (type === undefined) {
    const wantsNumbers = numberFormat !== undefined || (total !== undefined && total !== 'count');
    return column.flag && wantsNumbers ? { ...column, flag: false } : column;
  }
  if (type === column.type || (type === 'number' && NUMBER_TYPES.has(column.type))) return { ...column, flag: false };
  return { name: column.name, nativeType: column.nativeType, type: type === 'number' ? 'decimal' : type };
}

/** A column's options, over those that the table has for all columns. */
function withDefaults(own: ColumnOptions, { style, headerStyle, wrap }: SheetOptions): ColumnOptions {
  return {
    ...own,
    style: style ? mergeStyles(style, own.style) : own.style,
    headerStyle: headerStyle ? mergeStyles(headerStyle, own.headerStyle) : own.headerStyle,
    wrap: own.wrap ?? wrap,
  };
}

/** Gives each of the names a free one. Those that are free as they stand go first, so that a real `id (2)` keeps its name. */
export function claimAll(taken: NameSet, names: readonly string[], maxLength: number): string[] {
  const kept = names.map((name) => name.length <= maxLength && !taken.has(name) && taken.claim(name) === name);
  return names.map((name, index) => (kept[index] ? name : taken.claim(name, maxLength)));
}

/** Names a source's columns as they appear, and picks and heads those of the output. */
export class FieldSet {
  readonly computed: readonly Field[];
  /** By the source's column index. */
  readonly fromSource: Field[] = [];
  readonly #options: SheetOptions;
  readonly #taken = new NameSet();
  readonly #byName = new Map<string, Field>();
  /** The fields that `columns` names and the rows have not had so far. */
  readonly #awaited = new Map<string, Field>();
  #count: number;

  constructor(options: SheetOptions) {
    this.#options = options;
    this.computed = (options.computed ?? []).map((computed, id) => {
      const { header } = computed;
      return {
        id,
        name: header,
        header,
        column: { name: header, type: 'mixed' },
        options: withDefaults(computed, options),
        computed,
      };
    });
    this.#count = this.computed.length;
  }

  get awaited(): Field[] {
    return [...this.#awaited.values()];
  }

  #create(name: string, column: Column): Field {
    const all = this.#options.columns ?? {};
    const options = withDefaults((Object.hasOwn(all, name) && all[name]) || {}, this.#options);
    return { id: this.#count++, name, header: name, column: withType(column, options), options };
  }

  /** Makes a field for each key in `columns` that no row has had, since it may be an optional one. */
  awaitDescribed(): void {
    for (const [name, options] of Object.entries(this.#options.columns ?? {})) {
      if (!options || this.#byName.has(name) || this.#awaited.has(name)) continue;
      this.#awaited.set(name, this.#create(name, { name, type: 'mixed' }));
    }
  }

  /** Throws if an awaited name is rather a mistake: a typo, a nested object's name, or a key for rows that are arrays. */
  refuseTypo(name: string, sheet: string): void {
    const known = [...this.#byName.keys()];
    const described = this.#options.columns ?? {};
    const isPosition = (key: string): boolean => /^Column\d+$/.test(key);
    const mistaken =
      (known.length > 0 && known.every(isPosition) && !isPosition(name)) ||
      known.some((key) => key.startsWith(`${name}.`) || (!Object.hasOwn(described, key) && isLikelyTypo(name, key)));
    if (mistaken) this.named(name, 'columns', sheet);
  }

  /** Takes in the columns that are new. */
  extend(columns: readonly Column[]): void {
    const first = this.fromSource.length;
    const added = columns.slice(first);
    const free = claimAll(
      this.#taken,
      added.map((column) => column.name),
      Infinity,
    );
    for (const [offset, column] of added.entries()) {
      const index = first + offset;
      const name = this.#byName.has(column.name) ? free[offset] : column.name;
      const field = this.#awaited.get(name) ?? this.#create(name, column);
      field.source = { column, index };
      this.#awaited.delete(name);
      this.fromSource.push(field);
      this.#byName.set(name, field);
    }
  }

  /** A column of the source, or else a computed one. */
  find(name: string): Field | undefined {
    return this.#byName.get(name) ?? this.#awaited.get(name) ?? this.computed.find((field) => field.name === name);
  }

  /** Whether `omit` names the column, or an object that holds it. A name that a join repeats goes each time. */
  isOmitted({ name, source }: Field): boolean {
    const names = [name, source?.column.name ?? name].map((each) => `${each}.`);
    return (this.#options.omit ?? []).some((omitted) => names.some((each) => each.startsWith(`${omitted}.`)));
  }

  /** Throws if `omit` names a column that is not there, since the one that was meant would be written. */
  checkOmitted(sheet: string): void {
    for (const name of this.#options.omit ?? []) {
      if (!this.fromSource.some((field) => field.name.startsWith(`${name}.`))) this.named(name, 'omit', sheet);
    }
  }

  named(name: string, option: string, sheet: string): Field {
    const field = this.#byName.get(name);
    if (field) return field;
    const message = `${optionName(option)} names the column ${describeValue(name)}, which the data does not have.`;
    throw new RowcastError('UNKNOWN_COLUMN', message + suggest(name, [...this.#byName.keys()]), {
      sheet,
      column: name,
    });
  }
}
