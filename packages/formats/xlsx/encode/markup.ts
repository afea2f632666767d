import { escapeXml } from '../../shared/index.js';

export const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n';

const SCHEMAS = 'http://schemas.openxmlformats.org';
export const NAMESPACES = {
  main: `${SCHEMAS}/spreadsheetml/2006/main`,
  relationships: `${SCHEMAS}/officeDocument/2006/relationships`,
  package: `${SCHEMAS}/package/2006`,
  extendedProperties: `${SCHEMAS}/officeDocument/2006/extended-properties`,
  drawing: `${SCHEMAS}/drawingml/2006/main`,
  sheetDrawing: `${SCHEMAS}/drawingml/2006/spreadsheetDrawing`,
  chart: `${SCHEMAS}/drawingml/2006/chart`,
} as const;

/** `undefined` leaves an attribute out. Booleans become 1 and 0. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;
/** Markup, or nothing. */
export type Child = string | false | undefined;

/** For an attribute whose default is false. */
export const whenTrue = (value: unknown): true | undefined => (value ? true : undefined);
/** For an attribute whose default is true. */
export const whenFalse = (value: boolean | undefined): false | undefined => (value === false ? false : undefined);

export function attributeText(attributes: Attributes): string {
  let text = '';
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) text += ` ${name}="${typeof value === 'string' ? escapeXml(value) : Number(value)}"`;
  }
  return text;
}

export function startTag(name: string, attributes: Attributes): string {
  return `<${name}${attributeText(attributes)}>`;
}

export function element(name: string, attributes: Attributes = {}, ...children: Child[]): string {
  const content = children.filter(Boolean).join('');
  return `<${name}${attributeText(attributes)}${content ? `>${content}</${name}>` : '/>'}`;
}

/** An element that is left out when it would say nothing. */
export function optional(name: string, attributes: Attributes, ...children: Child[]): string {
  const xml = element(name, attributes, ...children);
  return xml.length === name.length + 3 ? '' : xml;
}

/** `<name val="..."/>`, or nothing without a value. */
export function valued(name: string, val: Attributes[string]): string {
  return optional(name, { val });
}

/** A list that states its length, or nothing if it is empty. */
export function counted(name: string, items: readonly string[]): string {
  return items.length === 0 ? '' : element(name, { count: items.length }, items.join(''));
}

/** The `rgb` of a resolved colour. */
export const argb = (color: string): string => `FF${color.slice(1)}`;

const UNSAFE = '[\\0-\\x08\\x0b-\\x1f\\ufffe\\uffff]';
// An underscore needs protection also where the next character's own escape would complete the pattern.
const NEEDS_CODE = new RegExp(`${UNSAFE}|_(?=x[0-9A-Fa-f]{4}(?:_|${UNSAFE}))`, 'g');

/** ECMA-376's ST_Xstring: what XML forbids or changes becomes `_xHHHH_`. The result still needs XML's own escapes. */
export function xstring(text: string): string;
export function xstring(text: string | undefined): string | undefined;
export function xstring(text: string | undefined): string | undefined {
  return text?.replace(NEEDS_CODE, (unit) => `_x${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`);
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

/** An element's content of type ST_Xstring. Quotes and line feeds stay as they are. */
export function xstringContent(text: string): string {
  return xstring(text).replace(/[&<>]/g, (character) => ENTITIES[character]);
}

/** `<t>`, which loses white space at its edges unless it says otherwise. */
export function textElement(text: string): string {
  return `<t${/^[\0- ]|[\0- ]$/.test(text) ? ' xml:space="preserve"' : ''}>${xstringContent(text)}</t>`;
}
