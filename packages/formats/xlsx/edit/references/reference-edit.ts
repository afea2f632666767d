import {
  describeValue,
  MAX_SHEET_NAME_LENGTH,
  optionName,
  RowcastError,
  type Warnings,
} from '../../../../core/index.js';
import {
  attempt,
  mapReferences,
  NameSet,
  quoteSheetName,
  type ReferenceEnd,
  rangesOverlap,
  renameSheetInFormula,
  sameName,
  sheetsIn,
  type TableModel,
  tableColumnsIn,
} from '../../../../sheet/index.js';
import { unescapeText } from '../../decode/index.js';
import { type Moves, movedRange } from '../moves/index.js';
import { changeAttribute, type XmlNode } from '../package/index.js';
import { followMove } from './follow-move.js';
import { checkTableSpans, followReplacement, type Replacement } from './follow-replacement.js';
import { endsOfRange, type Outcome, rangeOfEnds, type Site } from './site.js';

interface BookChanges {
  /** From the old name to the new. */
  renames: ReadonlyMap<string, string>;
  moves: Moves;
  replacements: readonly Replacement[];
  /** The old names of the sheets from one to another. */
  spanned(first: string, last: string): string[];
  /** Sheets whose names nothing has any more. */
  goneSheets: readonly string[];
  /** The tables of sheets that were removed or replaced, each with the one that has its name now. */
  goneTables: readonly { name: string; successor: TableModel | undefined }[];
}

/** A formula as it must read now, and what became of the first of its references that did not simply follow. */
type Followed = Omit<Outcome, 'range'> & { text: string; broken?: boolean };

/** A lone cell is a range to these. */
const AGGREGATES = /^(?:SUM|AVERAGE|COUNTA?|MIN|MAX|MEDIAN|PRODUCT|ROWS)$/i;

const printRange = (ends: readonly ReferenceEnd[]): string => Object.values(rangeOfEnds(ends)).join();

/** The words of a formula, outside its texts and its sheets' names. */
export function wordsIn(text: string): string[] {
  return text.replace(/"[^"]*"|'[^']*'!/g, ' ').match(/[\p{L}_\\][\p{L}\p{N}_.\\?]*(?![\p{L}\p{N}_.\\?!])/gu) ?? [];
}

/** Brings the source's formulas in line with renamed, removed and replaced sheets, and with resized tables. */
export class ReferenceEdit {
  readonly changes: BookChanges;
  /** Whether any formula could be affected. */
  readonly active: boolean;
  readonly warnings: Warnings;
  readonly #gone: NameSet;

  constructor(changes: BookChanges, warnings: Warnings) {
    const { renames, moves, replacements, goneSheets, goneTables } = changes;
    this.changes = changes;
    this.active = moves.any || renames.size + replacements.length + goneSheets.length + goneTables.length > 0;
    this.warnings = warnings;
    this.#gone = new NameSet(goneSheets);
  }

  /** The formula as it must read now. It is an error if it needs something that is gone, and a warning if it may. */
  update(text: string, site: Site): string {
    const followed = this.trace(text, site);
    const { missing, doubt, broken } = followed;
    const start = (): string => `${site.what} has ${describeValue(text)}, which`;
    if (missing) {
      const remedy =
        missing.code === 'UNKNOWN_SHEET'
          ? 'Change or remove that first, or keep the sheet.'
          : `Keep the table and its columns, as ${optionName('intoTable')} does.`;
      const message = `${start()} needs ${missing.what}. The edit would remove that. ${remedy}`;
      throw new RowcastError(missing.code, message, { sheet: site.sheet });
    }
    if (doubt) {
      const message = `${start()} ${doubt}. ${broken ? 'It now shows #REF!.' : 'Check that it still means what it should.'}`;
      const place = { sheet: site.sheet, row: site.at?.top, topic: doubt };
      this.warnings.add(broken ? 'FEATURE_DROPPED' : 'RANGE_NOT_FOLLOWED', message, place);
    }
    return followed.text;
  }

  /** The same, without a word. */
  follow(text: string, site: Site): string {
    return this.trace(text, site).text;
  }

  /** A formula that cannot be parsed stays. */
  trace(text: string, site: Site): Followed {
    if (!this.active) return { text };
    const moved = attempt(() => this.#moved(text, site)) ?? { text };
    const renamed = attempt(() => this.#renamed(moved.text)) ?? moved.text;
    return { ...moved, text: renamed, missing: this.#missing(text) ?? moved.missing };
  }

  #missing(text: string): Outcome['missing'] {
    const { goneSheets, goneTables, replacements } = this.changes;
    const sheet = goneSheets.length > 0 && attempt(() => sheetsIn(text))?.find((name) => this.#gone.has(name));
    if (sheet) return { code: 'UNKNOWN_SHEET', what: `the sheet ${describeValue(sheet)}` };
    for (const { name, successor } of goneTables) {
      if (!wordsIn(text.replace(/\[[^[\]]*\]/g, ' ')).some((word) => sameName(word, name))) continue;
      if (!successor) return { code: 'UNKNOWN_TABLE', what: `the table ${name}` };
      const lost = attempt(() => tableColumnsIn(text))?.find(
        ({ table = '', column }) =>
          sameName(table, name) && !successor.columns.some((kept) => sameName(kept.name, column)),
      );
      if (lost)
        return { code: 'UNKNOWN_COLUMN', what: `the column ${describeValue(lost.column)} of the table ${name}` };
      const replacement = replacements.find(({ old }) => old.name === name);
      const reordered = replacement && attempt(() => checkTableSpans(text, replacement));
      if (reordered) return reordered;
    }
    return undefined;
  }

  /** The same for a link's place in the workbook. One that leads nowhere now is a warning. */
  followLink(place: string, sheet?: string): string {
    const { text, missing } = this.trace(place, { what: 'A link', sheet, usage: 'fixed' });
    if (missing) this.reportLoss(`A link to ${describeValue(place)}`, missing.what, 'leads nowhere');
    return text;
  }

  /** The same for an element that has its data in `sheet` and `ref`, or in `name`. Says whether that still exists. */
  followSource(node: XmlNode, what: string): boolean {
    const sheet = unescapeText(node.get('sheet') ?? '');
    const missing = this.#missing(sheet ? `${quoteSheetName(sheet)}!A1` : (node.get('name') ?? ''));
    if (missing) this.reportLoss(what, missing.what, 'cannot be refreshed');
    changeAttribute(node, 'ref', (text) => this.follow(text, { what, sheet, usage: 'area' }));
    changeAttribute(node, 'sheet', (old) => this.sheetName(old));
    return !missing;
  }

  reportLoss(what: string, needed: string, result: string): void {
    this.warnings.add('FEATURE_DROPPED', `${what} needed ${needed}, and now ${result}.`, { topic: what });
  }

  sheetName(old: string): string {
    return [...this.changes.renames].find(([from]) => sameName(from, old))?.[1] ?? old;
  }

  #moved(text: string, site: Site): Followed {
    const followed: Followed = { text };
    if (!this.changes.moves.any && this.changes.replacements.length === 0) return followed;
    let changed = false;
    const moved = mapReferences(text, (given, sheets, caller = '') => {
      const [sheet] = sheets ?? [site.sheet];
      if (sheet === undefined) return given;
      if (sheets && sheets.length > 1) {
        const isMoved = ({ range }: Outcome): boolean =>
          !range || printRange(endsOfRange(range, given)) !== printRange(given);
        const spanned = this.changes.spanned(sheet, sheets[1]);
        if (spanned.some((name) => [...this.#outcomes(given, name, site, text)].some(isMoved)))
          followed.doubt ??= 'takes the same cells from several sheets, and those of one have moved';
        return given;
      }
      const usage = AGGREGATES.test(caller) && (site.usage ?? 'formula') === 'formula' ? 'list' : site.usage;
      let ends: readonly ReferenceEnd[] | undefined = given;
      for (const { range, doubt, missing } of this.#outcomes(given, sheet, { ...site, usage }, text)) {
        if (doubt && !followed.broken) Object.assign(followed, { doubt, broken: !range });
        followed.missing ??= missing;
        ends = range && endsOfRange(range, given);
      }
      if (ends && printRange(ends) === printRange(given)) return given;
      changed = true;
      return ends;
    });
    return changed ? { ...followed, text: moved } : followed;
  }

  /** What each change to its sheet does to a reference, in turn. */
  *#outcomes(given: readonly ReferenceEnd[], sheet: string, site: Site, text: string): Generator<Outcome> {
    const { usage = 'formula' } = site;
    const replaced = this.changes.replacements.filter((replacement) => sameName(replacement.sheet, sheet));
    if (replaced.length > 0) {
      const range = rangeOfEnds(given);
      const replacement = replaced.find(({ old }) => rangesOverlap(old.range, range));
      const doubt =
        usage === 'fixed' ? undefined : `refers to cells beside the old data of "${sheet}", which have gone`;
      yield replacement ? followReplacement(given, replacement, usage, text) : { range, doubt };
    }
    let at = site.sheet !== undefined && sameName(sheet, site.sheet) ? site.at : undefined;
    let ends = given;
    for (const move of given[0].row === undefined ? [] : this.changes.moves.on(sheet).list) {
      const outcome = followMove(ends, move, usage, at);
      yield outcome;
      if (!outcome.range) return;
      ends = endsOfRange(outcome.range, ends);
      at &&= movedRange(move, at);
    }
  }

  /** Sheets may swap names, so each goes by way of one that is too long for any sheet. */
  #renamed(text: string): string {
    const renames = [...this.changes.renames];
    const passing = (index: number): string => `${'_'.repeat(MAX_SHEET_NAME_LENGTH)}${index}`;
    const halfway = renames.reduce((sofar, [from], index) => renameSheetInFormula(sofar, from, passing(index)), text);
    return halfway === text
      ? text
      : renames.reduce((sofar, [, to], index) => renameSheetInFormula(sofar, passing(index), to), halfway);
  }
}
