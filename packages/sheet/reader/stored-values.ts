import { RowcastError } from '../../core/index.js';
import { fromStoredFormula } from '../formula/index.js';
import type { DefinedName, LinkModel } from '../model/index.js';
import { type CellRange, parseRange } from '../references.js';
import type { DecodedLayout } from './model.js';

/** A range as a file spells it, or nothing if it is none. */
export function storedRange(text: string | undefined): CellRange | undefined {
  return text ? attempt(() => parseRange(text.trim())) : undefined;
}

/** What `read` makes of something in a file, or nothing if it refuses it. */
export function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RowcastError && error.code === 'MISSING_PACKAGE') throw error;
    return undefined;
  }
}

/** A formula without the prefixes that files give to newer functions. */
export function storedFormula(text: string): string {
  return attempt(() => fromStoredFormula(text)) ?? text;
}

/** An ISO 8601 instant. One without a zone is in UTC, whatever the process's zone. */
export function storedDate(text: string | undefined): Date | undefined {
  const date = new Date(text?.trim().replace(/T[\d:.]+$/, '$&Z') ?? '');
  return Number.isNaN(date.getTime()) ? undefined : date;
}

/** Excel's own limit for a sheet. */
const MAX_LINKS = 65_530;

/** A file may hang one link on a whole range, and the model has one for each cell. */
export function addLinks(
  layout: DecodedLayout,
  range: CellRange | undefined,
  link: Omit<LinkModel, 'row' | 'column'>,
): void {
  if (!range || !(link.target || link.location)) return;
  for (let row = range.top; row <= range.bottom; row++) {
    for (let column = range.left; column <= range.right; column++) {
      if (layout.links.length >= MAX_LINKS) {
        layout.unread.add(`links after the first ${MAX_LINKS}`);
        return;
      }
      layout.links.push({ ...link, row, column });
    }
  }
}

/** The names that people defined. Print areas, print titles and filters are in their sheet's layout. */
export function userNames(names: readonly DefinedName[]): DefinedName[] {
  const own = /^(?:_xl(?:nm|fn|pm)\.|(?:_FilterDatabase|Print_Area|Print_Titles)$)/i;
  return names.filter(({ name, formula }) => !own.test(name) && formula !== '');
}
