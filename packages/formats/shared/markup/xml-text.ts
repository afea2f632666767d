const ENTITIES = new Map([
  ['&amp;', '&'],
  ['&lt;', '<'],
  ['&gt;', '>'],
  ['&quot;', '"'],
  ['&apos;', "'"],
]);

function resolveReference(reference: string): string {
  const known = ENTITIES.get(reference);
  if (known !== undefined) return known;
  const digits = /^&#(?:x([\da-fA-F]+)|(\d+));$/.exec(reference);
  const code = digits ? Number.parseInt(digits[1] ?? digits[2], digits[1] ? 16 : 10) : Number.NaN;
  if (code <= 0x10ffff) return String.fromCodePoint(code);
  throw new SyntaxError(`${JSON.stringify(reference)} is neither a character nor one of XML's five entities`);
}

const IN_CONTENT = /<!\[CDATA\[(.*?)\]\]>|<!--.*?-->|<\?.*?\?>|<!DOCTYPE[^>]*>|&[^;&<\s]{0,32};?/gs;

/** What stands between two tags, as characters: XML 1.0, sections 2.5 to 2.7, 2.11 and 4.6. */
export function decodeContent(raw: string): string {
  return (raw.includes('\r') ? raw.replace(/\r\n?/g, '\n') : raw).replace(
    IN_CONTENT,
    (markup, section: string | undefined) => (markup[0] === '&' ? resolveReference(markup) : (section ?? '')),
  );
}

/** An attribute's value: XML 1.0, section 3.3.3. */
export function decodeAttribute(raw: string): string {
  return raw.replace(/\r\n|[\t\n\r]/g, ' ').replace(/&[^;&\s]{0,32};?/g, resolveReference);
}

/** A name without its prefix. A namespace declaration must not pass for the attribute that it is named after. */
export function localName(name: string): string {
  return name.startsWith('xmlns:') ? 'xmlns' : name.slice(name.indexOf(':') + 1);
}
