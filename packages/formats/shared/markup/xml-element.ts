import { loadPackage, type Warnings } from '../../../core/index.js';
import { type DecodeLimits, damagedFile } from '../../../sheet/index.js';
import { checkDepth, refuseDtd, reportIllFormed, type XmlHandler } from './xml-scanner.js';
import { toNumber, type XmlTag } from './xml-tag.js';
import { localName, namedEntity } from './xml-text.js';

/** An element of a small document. Prefixes are dropped, so Strict and Transitional files look the same. */
export class XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[] = [];
  /** The text directly inside. */
  text = '';

  constructor(name: string, attributes: ReadonlyMap<string, string> = new Map()) {
    this.name = name;
    this.attributes = attributes;
  }

  /** The first element down a path of names. */
  child(name: string, ...further: string[]): XmlElement | undefined {
    const child = this.children.find((candidate) => candidate.name === name);
    return further.length === 0 ? child : child?.child(further[0], ...further.slice(1));
  }

  all(name: string): XmlElement[] {
    return this.children.filter((child) => child.name === name);
  }

  get(attribute: string): string | undefined {
    return this.attributes.get(attribute);
  }

  number(attribute: string): number | undefined {
    const value = toNumber(this.get(attribute));
    return Number.isFinite(value) ? value : undefined;
  }

  flag(attribute: string, otherwise = false): boolean {
    const value = this.get(attribute);
    return value === undefined ? otherwise : /^\s*(?:1|true)\s*$/i.test(value);
  }
}

/** Builds elements from what a scanner finds. */
export class ElementBuilder implements XmlHandler {
  /** Its children are the outermost elements. */
  readonly document = new XmlElement('');
  readonly #path = [this.document];

  enter(name: string, attributes: ReadonlyMap<string, string>): number {
    const element = new XmlElement(name, attributes);
    this.#path[this.#path.length - 1].children.push(element);
    return this.#path.push(element) - 1;
  }

  addText(text: string): void {
    this.#path[this.#path.length - 1].text += text;
  }

  leave(): void {
    this.#path.pop();
  }

  open(name: string, tag: XmlTag): void {
    if (this.#path.length > 1) this.addText(tag.text());
    this.enter(name, tag.attributes());
  }

  close(_name: string, tag: XmlTag): void {
    this.addText(tag.text());
    this.leave();
  }
}

/** The faults after which the parser still has every name, attribute and text. */
const HARMLESS =
  /(?:duplicate attribute: .*|disallowed character|text data outside of root node|no whitespace between attributes|malformed comment)$/;

/**
 * Parses a document that is small enough to hold, and gives its root. `part` names it in messages. With `warnings`, a
 * harmless fault is no error.
 */
export async function parseXml(
  text: string,
  limits: DecodeLimits,
  part: string,
  warnings?: Warnings,
): Promise<XmlElement> {
  const { SaxesParser } = await loadPackage('saxes', () => import('saxes'));
  const parser = new SaxesParser();
  parser.ENTITIES = new Proxy({}, { get: (_, name) => namedEntity(`&${String(name)};`) });
  const builder = new ElementBuilder();
  parser.on('doctype', (doctype) => doctype.includes('[') && refuseDtd(part));
  parser.on('error', (cause) => {
    const fault = cause.message.replace(/\.$/, '');
    if (warnings && HARMLESS.test(fault)) return reportIllFormed(warnings, part, `at ${fault}`);
    throw damagedFile(`${part} is not well-formed XML at ${fault}`, { cause });
  });
  parser.on('opentag', ({ name, attributes }) => {
    const entries = Object.entries(attributes).map(([key, value]) => [localName(key), value] as const);
    checkDepth(limits, builder.enter(localName(name), new Map(entries.reverse())), part);
  });
  parser.on('closetag', () => builder.leave());
  parser.on('text', (content) => builder.addText(content));
  parser.on('cdata', (content) => builder.addText(content));
  parser.write(text.trimStart()).close();
  return builder.document.children[0];
}
