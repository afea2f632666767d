import { DAY_MS, ERROR_VALUES } from '../../core/index.js';
import { attempt, type DecodedCell, type NameSet, normalizeFormula, sheetsIn } from '../../sheet/index.js';
import type { StoredScalar, StoredValue } from '../cells/index.js';

/** Whether a formula can be written to a new file: it parses, and needs no other workbook and no sheet but these. */
export function isPortable(formula: string, sheets: NameSet): boolean {
  const outside = /\[[^[\]]*\][^[\](),+*/&=<>]*!/.test(formula.replace(/"[^"]*"/g, ''));
  return !outside && attempt(() => sheetsIn(normalizeFormula(formula)).every((sheet) => sheets.has(sheet))) === true;
}

function scalarOf({ type, stored }: DecodedCell): StoredScalar {
  const error = type === 'error' && ERROR_VALUES.find((known) => known === stored);
  if (error) return { kind: 'error', error };
  if (typeof stored !== 'number' || type === 'number' || stored < 0) return stored;
  const whole = Math.round(stored * DAY_MS);
  if (type === 'time') return { kind: 'duration', milliseconds: whole };
  const milliseconds = whole % DAY_MS;
  return { kind: milliseconds === 0 ? 'date' : 'timestamp', serial: Math.floor(whole / DAY_MS), milliseconds };
}

export function storedValue(cell: DecodedCell, sheets: NameSet): StoredValue | undefined {
  const { type, detail, formula } = cell;
  const result = type === 'blank' || detail?.uncalculated ? undefined : scalarOf(cell);
  if (formula !== undefined)
    return { kind: 'formula', text: formula, result, array: detail?.array, foreign: !isPortable(formula, sheets) };
  return detail?.runs ? { kind: 'rich', runs: detail.runs } : result;
}
