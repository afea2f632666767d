import { FIELD_CODES, type Font, PAGE_FIELDS, type PagePart, type PageText } from '../../../sheet/index.js';
import { withoutUnset } from './stored-style.js';

// The codes are those of ECMA-376 part 1, 18.3.1.39.
const TOKEN = /&"[^"]*"?|&\d{1,3}|&\[\w+\]|&K[\da-f+-]{6}|&.|[^&]+/gis;
/** Some writers store the names that Excel's dialog shows, such as `&[Page]`. */
const FIELDS = new Map<string, (typeof PAGE_FIELDS)[number]>([
  ...PAGE_FIELDS.flatMap((field) =>
    [FIELD_CODES[field], `&[${field.toUpperCase()}]`].map((code) => [code, field] as const),
  ),
  ['&[TAB]', 'sheet'],
]);
const SECTIONS: Readonly<Record<string, keyof PageText>> = { '&L': 'left', '&C': 'center', '&R': 'right' };
/** Each of these turns its effect on if it is off, and off if it is on. */
const SWITCHES: Readonly<Record<string, [keyof Font, true | string]>> = {
  '&B': ['bold', true],
  '&I': ['italic', true],
  '&U': ['underline', 'single'],
  '&E': ['underline', 'double'],
  '&S': ['strike', true],
  '&O': ['outline', true],
  '&H': ['shadow', true],
  '&X': ['script', 'superscript'],
  '&Y': ['script', 'subscript'],
};
/** A font's style is named in the language of the Excel that saved it. */
const BOLD = /bold|fett|gras|negr|vet|fet|fed|liha|pogrub|tučn|полужир|太字|加粗|粗體|굵게/i;
const ITALIC = /ital|itál|[ck]urs[iy]|kurz|corsiv|курсив|斜|기울임/i;

/** The font after a code, or nothing if a font cannot say what the code does. */
function changeFont(font: Font, code: string): Font | undefined {
  const [key, on] = SWITCHES[code.toUpperCase()] ?? [];
  if (key) return { ...font, [key]: font[key] === on ? undefined : on };
  if (/^&\d/.test(code)) return { ...font, size: Number(code.slice(1)) };
  if (/^&K[\da-f]{6}$/i.test(code)) return { ...font, color: `#${code.slice(2).toUpperCase()}` };
  if (code[1] !== '"') return undefined;
  const [name, style = ''] = code.slice(2).replace('"', '').split(',');
  return {
    ...font,
    name: name === '-' || name === '' ? font.name : name,
    bold: BOLD.test(style),
    italic: ITALIC.test(style),
  };
}

/** A header or footer from Excel's notation. `unread` hears of what is left out, and `plain` leaves out the fonts. */
export function parsePageText(code: string, unread: Set<string>, plain = false): PageText | undefined {
  const parts: { [Section in keyof PageText]: PagePart[] } = {};
  let section: keyof PageText = 'center';
  let font: Font = {};
  for (const [token] of code.matchAll(TOKEN)) {
    const upper = token.toUpperCase();
    const field = FIELDS.get(upper);
    if (field || token === '&&' || token[0] !== '&') {
      const text = token === '&&' ? '&' : token;
      const own = plain ? undefined : withoutUnset(font);
      const part = field ? { field, ...(own && { font: own }) } : own ? { text, font: own } : text;
      parts[section] = [...(parts[section] ?? []), part];
    } else if (SECTIONS[upper]) {
      [section, font] = [SECTIONS[upper], {}];
    } else {
      const changed = changeFont(font, token);
      if (!changed)
        unread.add(`${upper === '&G' ? 'pictures' : 'theme colours and unknown codes'} in headers and footers`);
      font = changed ?? font;
    }
  }
  return withoutUnset(parts);
}
