import { deferred } from '../../../core/index.js';

const ENTITIES = new Map([
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);

/** The characters of one of XML's entities, or of HTML's, which web applications write into XML. */
export function namedEntity(reference: string): string | undefined {
  const text = ENTITIES.get(reference) ?? deferred.htmlEntities().decodeEntity(reference);
  return text === reference ? undefined : text;
}

/** With `onStray`, an ampersand that starts no reference stays as it is. */
function resolveReference(reference: string, onStray?: () => void): string {
  const known = ENTITIES.get(reference);
  if (known !== undefined) return known;
  const digits = /^&#(?:x([\da-fA-F]+)|(\d+));$/.exec(reference);
  const code = digits ? Number.parseInt(digits[1] ?? digits[2], digits[1] ? 16 : 10) : Number.NaN;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  const named = /^&\w+;$/.test(reference);
  const text = named ? namedEntity(reference) : undefined;
  if (text !== undefined) return text;
  if (named || digits || !onStray)
    throw new SyntaxError(`${JSON.stringify(reference)} is neither a character nor an entity of XML or HTML`);
  onStray();
  return reference;
}

const IN_CONTENT = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^>]*>|&[^;&<\s]{0,32};?/gs;

/** What stands between two tags, as characters: XML 1.0, sections 2.5 to 2.7, 2.11 and 4.6. */
export function decodeContent(raw: string, onStray?: () => void): string {
  return (raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw).replace(
    IN_CONTENT,
    (markup, section: string | undefined) => (markup[0] === '&' ? resolveReference(markup, onStray) : (section ?? '')),
  );
}

/** An attribute's value: XML 1.0, section 3.3.3. */
export function decodeAttribute(raw: string, onStray?: () => void): string {
  return raw
    .replace(/\r\n|[\t\n\r]/g, ' ')
    .replace(/&[^;&\s]{0,32};?/g, (reference) => resolveReference(reference, onStray));
}

/** A name without its prefix. A namespace declaration must not pass for the attribute that it is named after. */
export function localName(name: string): string {
  return name.startsWith('xmlns:') ? 'xmlns' : name.slice(name.indexOf(':') + 1);
}
