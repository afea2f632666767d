import { describeValue, RowcastError } from '../../core/index.js';
import {
  checkRangeName,
  escapeUrl,
  type LinkModel,
  MAX_LINK_LENGTH,
  parseRange,
  quoteSheetName,
} from '../../sheet/index.js';
import { isRangeText, splitPlace } from '../addresses.js';

export type LinkTarget = Pick<LinkModel, 'target' | 'location'>;

const URL_START = /^(?:(?:https?|s?ftp|ftps):\/\/[^/\s]|(?:mailto|tel):.)/i;
/** One letter before the colon is a drive. */
const ANY_SCHEME = /^\s*[a-z][a-z\d+.-]+:/i;
function refuse(address: unknown, remedy: string): never {
  // A URL may hold a password.
  const shown = typeof address === 'string' ? address.replace(/\/\/[^/]*@/, '//') : address;
  throw new RowcastError('INVALID_VALUE', `A link cannot lead to ${describeValue(shown)}. ${remedy}`);
}

/** Another file need not be a workbook, so its places can have any name. */
function toLocation(text: string, isLocal: boolean): string {
  const { sheet, rest } = splitPlace(text);
  if (isRangeText(rest)) parseRange(rest);
  else if (isLocal) checkRangeName(rest, 'range');
  return sheet === undefined ? rest : `${quoteSheetName(sheet)}!${rest}`;
}

function split(address: string): LinkTarget {
  if (URL_START.test(address)) return { target: escapeUrl(address) };
  const isFileUrl = /^file:\/\//i.test(address);
  if (!isFileUrl && (ANY_SCHEME.test(address) || /^www\./i.test(address))) {
    refuse(address, 'Start it with https://, http://, ftp://, mailto:, tel: or file://, or give a path or #Sheet!A1.');
  }
  // A "#" that a folder or an extension follows is part of the path.
  const hash = address.startsWith('#') ? 0 : address.search(/#(?!.*[/\\]|[^!]*\.\w+$)[^#]+$/);
  const path = hash < 0 ? address : address.slice(0, hash);
  if (hash < 0 && /^[^./\\]+![$a-z\d:]+$/i.test(path)) refuse(address, 'Put # before a place in this workbook.');
  return {
    target: (isFileUrl ? escapeUrl(path) : path) || undefined,
    location: hash < 0 ? undefined : toLocation(address.slice(hash + 1), hash === 0),
  };
}

export function parseLinkTarget(address: unknown): LinkTarget {
  if (typeof address !== 'string' || address.trim() === '' || /[\p{Cc}\p{Cs}]/u.test(address)) {
    refuse(address, 'Give a URL, a path or #Sheet!A1, without control characters.');
  }
  const link = split(address);
  const length = (link.target?.length ?? 0) + (link.location?.length ?? 0);
  if (length <= MAX_LINK_LENGTH) return link;
  throw new RowcastError(
    'LIMIT_EXCEEDED',
    `A link has ${length} characters once escaped, and the most is ${MAX_LINK_LENGTH}. Shorten it, or write it as text.`,
  );
}
