import { checkLimit, damagedFile, NameSet } from '../../../../sheet/index.js';
import { type OfficePackage, relationshipsPart } from '../../decode/index.js';
import { NAMESPACES, type PackageWriter, type PartKind, Relationships } from '../../encode/index.js';
import { XmlNode } from './xml-node.js';

const CONTENT_TYPES = '[Content_Types].xml';

const idNumber = (id = ''): number => Number(/^rId(\d{1,9})$/.exec(id)?.[1] ?? 0);

/** Copies a package. A part is written anew only if its document has changed; all others keep their stored bytes. */
export class PackageEdit {
  readonly source: OfficePackage;
  readonly out: PackageWriter;
  /** `original` is how the root was spelled before any change, and absent for a new part. */
  readonly #documents = new Map<string, { root: XmlNode; original?: string }>();
  readonly #texts = new Map<string, string>();
  readonly #names: NameSet;
  /** The source's parts that have been written, or are left out. */
  readonly #settled = new Set<string>();
  readonly #cut = new Set<string>();
  /** The id of a relationship that was cut is not used again. */
  #lastCut = 0;

  constructor(source: OfficePackage, out: PackageWriter) {
    this.source = source;
    this.out = out;
    this.#names = new NameSet(source.archive.entries.map(({ name }) => name));
  }

  /** Such as `xl/tables/table3.xml`, from its stem and its extension. */
  readonly freeName = (stem: string, extension = 'xml'): string => {
    let number = 1;
    while (this.#names.has(`${stem}${number}.${extension}`)) number++;
    return this.#names.claim(`${stem}${number}.${extension}`);
  };

  /** A part's root, for reading and changing. `otherwise` is the markup of a part that need not exist. */
  async document(part: string, otherwise?: string): Promise<XmlNode> {
    const entry = this.source.find(part);
    const name = entry?.name ?? part;
    let document = this.#documents.get(name);
    if (!document && entry?.size) {
      const root = XmlNode.parse(await this.source.text(name), this.source.limits, name);
      root.acceptPlainMarkup();
      document = { root, original: root.toString() };
    } else if (!document) {
      if (otherwise === undefined) throw damagedFile(`its part ${part} is missing`);
      document = { root: XmlNode.parse(otherwise) };
    }
    this.#documents.set(name, document);
    return document.root;
  }

  relationships(owner: string): Promise<XmlNode> {
    return this.document(relationshipsPart(owner), `<Relationships xmlns="${NAMESPACES.package}/relationships"/>`);
  }

  /** Lets `add` give a part more relationships, with ids that are free. */
  async relate<Result>(
    owner: string,
    add: (relationships: Relationships) => Result | Promise<Result>,
  ): Promise<Result> {
    const list = await this.relationships(owner);
    const last = list.children.reduce((most, item) => Math.max(most, idNumber(item.get('Id'))), this.#lastCut);
    const added = new Relationships(owner, last + 1);
    const result = await add(added);
    for (const item of added.items) list.append(XmlNode.parse(item));
    return result;
  }

  /** Makes known a part that the file lacked. Its content is still to be written. */
  async register(owner: string, kind: PartKind, part: string): Promise<string> {
    this.out.overrides.set(part, kind.contentType);
    return this.relate(owner, (relationships) => relationships.add(kind.relationship, part));
  }

  /** Takes relationships away, and in the end every part that only they led to. */
  async unrelate(owner: string, ...ids: (string | undefined)[]): Promise<void> {
    if (ids.length === 0) return;
    for (const id of ids) {
      this.#cut.add(`${owner} ${id}`);
      this.#lastCut = Math.max(this.#lastCut, idNumber(id));
    }
    (await this.relationships(owner)).remove((item) => this.#cut.has(`${owner} ${item.get('Id')}`));
  }

  /** Starts to write a part in the place of the source's. */
  rewrite(part: string): void {
    this.#settled.add(part);
    this.out.start(part);
  }

  /** A part that need not be well-formed, with a character for each byte. */
  async rawText(part: string): Promise<string> {
    const entry = this.source.find(part);
    let text = this.#texts.get(part);
    if (text !== undefined || !entry) return text ?? '';
    checkLimit(this.source.limits, 'partBytes', entry.size, `${part} has too many bytes`);
    text = '';
    for await (const chunk of this.source.archive.read(entry)) text += chunk.toString('latin1');
    return text;
  }

  setRawText(part: string, text: string): void {
    this.#texts.set(part, text);
  }

  /** The source's parts that relationships lead to, with their kinds. */
  async reachable(cut: ReadonlySet<string> = this.#cut): Promise<Map<string, string>> {
    const found = new Map([['', '']]);
    for (const [owner] of found) {
      for (const { id, kind, target, external } of await this.source.relationships(owner)) {
        if (!external && !cut.has(`${owner} ${id}`) && this.source.find(target)) found.set(target, kind);
      }
    }
    return found;
  }

  /** The documents of those among them that are of some kinds, by their parts. */
  async documents(...kinds: string[]): Promise<Map<string, XmlNode>> {
    const found = new Map<string, XmlNode>();
    for (const [part, kind] of await this.reachable())
      if (kinds.includes(kind) && this.source.find(part)?.size) found.set(part, await this.document(part));
    return found;
  }

  /** Writes a part now. It must not change later. */
  async settle(part: string): Promise<void> {
    const entry = this.source.find(part);
    const name = entry?.name ?? part;
    if (this.#settled.has(name)) return;
    this.#settled.add(name);
    const document = this.#documents.get(name);
    const xml = document?.root.toString();
    const unused = document?.original === undefined && document?.root.children.length === 0 && name.endsWith('.rels');
    const text = this.#texts.get(name);
    if (text !== undefined) {
      this.out.archive.startEntry(name);
      await this.out.sink.write(Buffer.from(text, 'latin1'));
      await this.out.archive.endEntry();
    } else if (xml !== undefined && xml !== document?.original && !unused) await this.out.add(name, undefined, xml);
    else if (entry) await this.out.archive.addStored(entry, this.source.archive.raw(entry));
  }

  async finish(): Promise<void> {
    await this.#declareTypes(await this.#dropOrphans());
    const parts = [...this.source.archive.entries.map(({ name }) => name), ...this.#documents.keys()];
    for (const part of parts) await this.settle(part);
    await this.out.archive.finish();
  }

  async #dropOrphans(): Promise<string[]> {
    if (this.#cut.size === 0) return [];
    const kept = await this.reachable();
    const orphans = [...(await this.reachable(new Set())).keys()].filter((part) => !kept.has(part));
    const dropped = orphans.flatMap((part) => [part, this.source.find(relationshipsPart(part))?.name ?? []].flat());
    for (const part of dropped) this.#settled.add(part);
    return dropped;
  }

  async #declareTypes(dropped: readonly string[]): Promise<void> {
    const types = await this.document(CONTENT_TYPES);
    const gone = new NameSet(dropped);
    const wanted = new Map(this.out.overrides);
    types.remove((type) => {
      const written = type.get('PartName')?.slice(1) ?? '';
      const part = this.source.find(written)?.name ?? written;
      const contentType = wanted.get(part);
      if (contentType) type.set({ ContentType: contentType });
      wanted.delete(part);
      return gone.has(part);
    });
    const extensions = new NameSet(types.children.flatMap((type) => type.get('Extension') ?? []));
    for (const [Extension, ContentType] of this.out.defaults) {
      if (Extension === 'xml' || extensions.has(Extension)) continue;
      types.insert(new XmlNode('Default').set({ Extension, ContentType }), ['Default', 'Override']);
    }
    for (const [part, ContentType] of wanted)
      types.append(new XmlNode('Override').set({ PartName: `/${part}`, ContentType }));
  }
}
