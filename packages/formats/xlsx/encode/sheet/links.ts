import { RowcastError } from '../../../../core/index.js';
import { MAX_LINKS, type SheetModel, toAddress } from '../../../../sheet/index.js';
import { element, xstring } from '../markup.js';
import { LINK_RELATIONSHIP, type Relationships } from '../package/index.js';

export function checkLinkCount({ links, name }: SheetModel): void {
  if (links.length <= MAX_LINKS) return;
  const message = `The sheet has ${links.length} links, and the most is ${MAX_LINKS}. Use HYPERLINK formulas, or several sheets.`;
  throw new RowcastError('LIMIT_EXCEEDED', message, { sheet: name });
}

/** A URL stays as it is. A path becomes one as Excel spells it, with its backslashes. */
function targetUri(target: string): string {
  if (/^[a-z][a-z\d+.-]+:/i.test(target)) return target;
  const path = target.replace(/[\0- "#%<>[\]^`{|}]/g, encodeURIComponent);
  if (/^(?:[a-z]:|\\\\)/i.test(path)) return `file:///${path}`;
  return path.startsWith('//') ? `file:${path}` : path.startsWith('/') ? `file://${path}` : path;
}

export function* linkElements(sheet: SheetModel, relationships: Relationships): Generator<string> {
  checkLinkCount(sheet);
  for (const { row, column, target, location, tip } of sheet.links) {
    yield element('hyperlink', {
      ref: toAddress(row, column),
      'r:id': target ? relationships.addExternal(LINK_RELATIONSHIP, targetUri(target)) : undefined,
      location: xstring(location),
      tooltip: xstring(tip),
    });
  }
}
