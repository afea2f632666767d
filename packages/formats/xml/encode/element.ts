/** `true` is written as 1. `false` and `undefined` are left out. */
export type Attributes = Readonly<Record<string, string | number | boolean | undefined>>;

export interface Element {
  name: string;
  attributes: Attributes;
  content: string | readonly Element[];
}

export type Child = Element | false | undefined;
export type Escape = (text: string) => string;

export const EXCEL_NAMESPACE = 'urn:schemas-microsoft-com:office:excel';
export const HTML_NAMESPACE = 'http://www.w3.org/TR/REC-html40';

export function element(name: string, attributes: Attributes = {}, children: readonly Child[] = []): Element {
  return { name, attributes, content: children.filter((child): child is Element => Boolean(child)) };
}

/** An element that is only there if it has children. */
export function group(name: string, children: readonly Child[], attributes: Attributes = {}): Child {
  return children.some(Boolean) && element(name, attributes, children);
}

/** An element that is only there if it has attributes. */
export function optional(name: string, attributes: Attributes): Child {
  return Object.values(attributes).some((value) => value !== undefined && value !== false) && element(name, attributes);
}

export function leaf(name: string, value: string | number | undefined): Child {
  return value !== undefined && { name, attributes: {}, content: String(value) };
}

export function flag(name: string, isSet: unknown): Child {
  return Boolean(isSet) && element(name);
}

export function attributeText(attributes: Attributes, escapeText: Escape = String): string {
  let text = '';
  for (const [name, value] of Object.entries(attributes)) {
    if (value === undefined || value === false) continue;
    text += ` ${name}="${typeof value === 'string' ? escapeText(value) : Number(value)}"`;
  }
  return text;
}

/** What comes before a tag that is nested `depth` deep. */
export function lineStart(indent: boolean, depth: number): string {
  return indent ? `\n${'  '.repeat(depth)}` : '';
}

export function render(children: readonly Child[], escapeText: Escape, indent: boolean, depth: number): string {
  const line = lineStart(indent, depth);
  let xml = '';
  for (const child of children) {
    if (!child) continue;
    const { name, attributes, content } = child;
    xml += `${line}<${name}${attributeText(attributes, escapeText)}`;
    if (content.length === 0) xml += '/>';
    else if (typeof content === 'string') xml += `>${escapeText(content)}</${name}>`;
    else xml += `>${render(content, escapeText, indent, depth + 1)}${line}</${name}>`;
  }
  return xml;
}
