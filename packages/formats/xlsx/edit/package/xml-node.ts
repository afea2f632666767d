import { RowcastError } from '../../../../core/index.js';
import type { DecodeLimits } from '../../../../sheet/index.js';
import { escapeXml, XmlScanner, type XmlTag } from '../../../shared/index.js';
import type { Attributes } from '../../encode/index.js';

const ATTRIBUTE_NAME = /([^\s=]+)\s*=\s*(?:"[^"]*"|'[^']*')/g;
const OWN_MARKUP: DecodeLimits = {
  unpackedBytes: Infinity,
  stringTableBytes: Infinity,
  partBytes: Infinity,
  xmlDepth: Infinity,
  cells: Infinity,
};

/** The attributes of the tag that a scanner stands on, with their prefixes. */
export function attributesOf(tag: XmlTag): Map<string, string> {
  if (tag.attributeCount === 0) return new Map();
  const names = tag.bytes.toString('utf8', tag.start, tag.end).matchAll(ATTRIBUTE_NAME);
  return new Map(Array.from(names, ([, name], index) => [name, tag.valueAt(index)]));
}

export function attributesXml(attributes: ReadonlyMap<string, string>): string {
  let xml = '';
  for (const [name, value] of attributes) xml += ` ${name}="${escapeXml(value)}"`;
  return xml;
}

/** An element that can be changed and written again. Prefixes, comments and whatever else it holds are kept. */
export class XmlNode {
  /** Without its prefix. */
  readonly name: string;
  readonly attributes: Map<string, string>;
  readonly #tagName: string;
  /** Elements, and the markup between them. */
  #content: (XmlNode | string)[] = [];
  #text = '';

  constructor(tagName: string, attributes = new Map<string, string>()) {
    this.#tagName = tagName;
    this.name = tagName.slice(tagName.indexOf(':') + 1);
    this.attributes = attributes;
  }

  /** The limits and the part's name are for a file's markup. Ours needs neither. */
  static parse(xml: string | Buffer, limits = OWN_MARKUP, part = 'new markup'): XmlNode {
    const path = [new XmlNode('')];
    const withText = (tag: XmlTag): XmlNode => {
      const node = path[path.length - 1];
      if (tag.textStart === tag.start) return node;
      node.#content.push(tag.bytes.toString('utf8', tag.textStart, tag.start));
      node.#text += tag.text();
      return node;
    };
    const handler = {
      open(_name: string, tag: XmlTag): void {
        const [tagName] = tag.bytes.toString('utf8', tag.start + 1, tag.end).split(/[\s/>]/, 1);
        path.push(withText(tag).append(new XmlNode(tagName, attributesOf(tag))));
      },
      close(_name: string, tag: XmlTag): void {
        withText(tag);
        path.pop();
      },
    };
    const scanner = new XmlScanner(handler, limits, part);
    scanner.write(typeof xml === 'string' ? Buffer.from(xml) : xml);
    scanner.end();
    return path[0].children[0];
  }

  get children(): XmlNode[] {
    return this.#content.filter((item) => typeof item !== 'string');
  }

  get text(): string {
    return this.#text;
  }

  set text(text: string) {
    if (text === this.#text) return;
    this.#text = text;
    this.#content = [escapeXml(text)];
  }

  /** Its `r:id`, whatever the prefix. */
  get relationship(): string | undefined {
    for (const [name, value] of this.attributes) if (name.endsWith(':id')) return value;
    return undefined;
  }

  child(name: string): XmlNode | undefined {
    return this.#content.find((item): item is XmlNode => typeof item !== 'string' && item.name === name);
  }

  all(name: string): XmlNode[] {
    return this.children.filter((child) => child.name === name);
  }

  /** Itself and every element within. */
  *walk(): Generator<XmlNode> {
    yield this;
    for (const child of this.children) yield* child.walk();
  }

  get(attribute: string): string | undefined {
    return this.attributes.get(attribute);
  }

  flag(attribute: string): boolean {
    return /^\s*(?:1|true)\s*$/i.test(this.get(attribute) ?? '');
  }

  /** `undefined` takes an attribute away. */
  set(attributes: Attributes): this {
    for (const [name, value] of Object.entries(attributes)) {
      if (value === undefined) this.attributes.delete(name);
      else this.attributes.set(name, typeof value === 'string' ? value : String(Number(value)));
    }
    return this;
  }

  append(child: XmlNode): XmlNode {
    this.#content.push(child);
    return child;
  }

  /** Adds a child where the schema wants it. `order` has the names of all that the element may hold. */
  insert(child: XmlNode, order: readonly string[]): XmlNode {
    const later = order.slice(order.indexOf(child.name) + 1);
    const at = this.#content.findIndex((item) => typeof item !== 'string' && later.includes(item.#standsFor));
    this.#content.splice(at < 0 ? this.#content.length : at, 0, child);
    return child;
  }

  /** Markup that only some versions know is wrapped, and has the place of what it wraps. */
  get #standsFor(): string {
    return this.name === 'AlternateContent' ? (this.children[0]?.children[0]?.name ?? '') : this.name;
  }

  /** The child of that name, made if need be. */
  ensure(name: string, order: readonly string[]): XmlNode {
    return this.child(name) ?? this.insert(new XmlNode(name), order);
  }

  /** Puts a child, or nothing, in the place of those of a name. */
  replace(name: string, child: XmlNode | undefined, order: readonly string[]): void {
    this.remove((other) => other.name === name);
    if (child) this.insert(child, order);
  }

  remove(test: (child: XmlNode) => boolean): void {
    this.#content = this.#content.filter((item) => typeof item === 'string' || !test(item));
  }

  /** Lets markup without prefixes join a root that has one, by making its namespace the default too. */
  acceptPlainMarkup(): void {
    if (this.#tagName === this.name) return;
    const own = this.get(`xmlns:${this.#tagName.split(':')[0]}`);
    if ((this.get('xmlns') ?? own) !== own) {
      const message = `The file's <${this.#tagName}> has a foreign default namespace. Save the file again in Excel to edit it.`;
      throw new RowcastError('UNSUPPORTED', message);
    }
    this.set({ xmlns: own });
  }

  clone(): XmlNode {
    return XmlNode.parse(this.toString());
  }

  toString(): string {
    const start = `<${this.#tagName}${attributesXml(this.attributes)}`;
    return this.#content.length === 0 ? `${start}/>` : `${start}>${this.#content.join('')}</${this.#tagName}>`;
  }

  /** The markup before and after the content of an empty child. */
  around(child: XmlNode): [string, string] {
    // XML cannot hold this character.
    child.#content = ['\0'];
    const [before, after] = this.toString().split('\0');
    child.#content = [];
    return [before, after];
  }
}
