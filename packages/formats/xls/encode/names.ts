import { type BookModel, type SheetModel, sameName } from '../../../sheet/index.js';
import { type PlainFormulas, printNames, type ReportLoss, rangeFormula, sheetFilters } from '../../shared/index.js';
import { RECORD } from '../record-types.js';
import { bareString, CODE_OF_ERROR, record, u8, u16, u32 } from './fields.js';
import { type CompiledFormula, compileFormula } from './formula-compiler.js';
import { PTG } from './formula-operands.js';
import type { LinkTable, NameEntry } from './link-table.js';

const BUILT_IN_CODES = { Print_Area: '\u0006', Print_Titles: '\u0007', _FilterDatabase: '\u000d' };
const HIDDEN = 0x01;
/** fHidden, fFunc and fProc. */
const FUNCTION = 0x0b;
const BUILT_IN = 0x20;
const UNDEFINED: CompiledFormula = { tokens: u8(), extra: u8() };
const NO_SUCH_NAME: CompiledFormula = { tokens: u8(PTG.Err, CODE_OF_ERROR['#NAME?']), extra: u8() };

interface NameContext {
  book: BookModel;
  sheets: readonly SheetModel[];
  links: LinkTable;
  formulas: PlainFormulas;
  report: ReportLoss;
}

/** [MS-XLS] 2.4.150. `scope` is the sheet's number from one, or 0. */
function labelRecord(name: string, flags: number, scope: number, { tokens, extra }: CompiledFormula): Buffer {
  return record(
    RECORD.Lbl,
    u16(flags),
    u8(0, name.length),
    u16(tokens.length, 0, scope),
    u32(0),
    bareString(name),
    tokens,
    extra,
  );
}

function compileName({ name, sheet }: NameEntry, formula: string, context: NameContext): CompiledFormula | undefined {
  const compiled = compileFormula(context.formulas.ofName(formula), { kind: 'name', sheet }, context.links);
  if ('tokens' in compiled) return compiled;
  context.report(`name ${name}`, `${compiled.obstacle}, so ${name} is left undefined`, { sheet });
  return undefined;
}

function userName(entry: NameEntry, context: NameContext): Buffer {
  if (entry.isFunction) return labelRecord(entry.name, FUNCTION, 0, NO_SUCH_NAME);
  const defined = context.links.definition(entry);
  if (!defined && context.book.names.some(({ name }) => sameName(name, entry.name))) {
    context.report(
      `name ${entry.name}`,
      `a use of a sheet's name ${entry.name} before it is defined or on another sheet`,
    );
  }
  const scope = context.sheets.findIndex(({ name }) => sameName(name, entry.sheet)) + 1;
  const compiled = defined && compileName(entry, defined.formula, context);
  return labelRecord(defined?.name ?? entry.name, 0, scope, compiled ?? UNDEFINED);
}

function builtInNames(sheet: SheetModel, scope: number, context: NameContext): Buffer[] {
  const filters = sheetFilters(sheet)
    .slice(0, 1)
    .map((range) => ({ name: '_FilterDatabase' as const, formula: rangeFormula(sheet.name, range) }));
  return [...filters, ...printNames(sheet)].flatMap(({ name, formula }) => {
    const compiled = compileName({ name, sheet: sheet.name }, formula, context);
    const flags = BUILT_IN | (name === '_FilterDatabase' ? HIDDEN : 0);
    return compiled ? [labelRecord(BUILT_IN_CODES[name], flags, scope, compiled)] : [];
  });
}

/** The workbook's names, in the order in which the link table has numbered them. */
export function nameRecords(context: NameContext): Buffer[] {
  for (const defined of context.book.names) context.links.nameNumber(defined);
  const records: Buffer[] = [];
  // Compiling one name may add another to the list.
  for (const entry of context.links.names) records.push(userName(entry, context));
  return [...records, ...context.sheets.flatMap((sheet, index) => builtInNames(sheet, index + 1, context))];
}
