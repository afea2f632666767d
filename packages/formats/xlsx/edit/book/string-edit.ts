import { ByteBuffer } from '../../../../core/index.js';
import { scanXml, type XmlTag } from '../../../shared/index.js';
import { targetOf, unescapeText, type WorkbookPart } from '../../decode/index.js';
import { PART_KINDS, SharedStrings } from '../../encode/index.js';
import { type PackageEdit, XmlNode } from '../package/index.js';

const EMPTY_ITEM = '<si><t/></si>';

/** A table of shared strings: its empty root, and the bytes at which its first string starts and each one ends. */
interface Outline {
  root: XmlNode;
  start: number;
  ends: number[];
}

async function outlineOf({ source }: PackageEdit, part: string): Promise<Outline> {
  const outline: Outline = { root: new XmlNode('sst'), start: 0, ends: [] };
  const handler = {
    open(_name: string, tag: XmlTag): void {
      if (tag.depth > 1) return;
      outline.root = XmlNode.parse(tag.bytes.toString('utf8', tag.start, tag.end).replace(/\/?>$/, '/>'));
      outline.start = tag.offset + tag.end;
    },
    close(name: string, tag: XmlTag): void {
      if (tag.depth === 2 && name === 'si') outline.ends.push(tag.offset + tag.end);
    },
  };
  await scanXml(source.utf8(part), handler, source.limits, part);
  return outline;
}

/** New strings, which take the places of old ones that no cell needs, and then go on after the last. */
class PlacedStrings extends SharedStrings {
  free: readonly number[] = [];
  end = 0;

  override indexOf(column: number, bytes: Buffer, start: number, end: number): number {
    const index = super.indexOf(column, bytes, start, end);
    return index < 0 ? index : index < this.free.length ? this.free[index] : this.end + index - this.free.length;
  }
}

/**
 * Adds shared strings to a file's own, which stream through and are never held. One that no cell shows any more is
 * emptied where it stands, so that the other sheets need not change.
 */
export class StringEdit {
  readonly #added = new PlacedStrings();
  readonly #parts: PackageEdit;
  readonly #workbook: WorkbookPart;
  readonly #part: string;
  readonly #findUsed: (count: number) => Promise<Uint8Array | undefined>;
  #outline: Outline | undefined;
  #isOpen = false;

  /** `findUsed` marks the strings that are still needed, or gives nothing while all are. */
  constructor(
    workbook: WorkbookPart,
    parts: PackageEdit,
    findUsed: (count: number) => Promise<Uint8Array | undefined>,
  ) {
    const usual = 'xl/sharedStrings.xml';
    this.#parts = parts;
    this.#workbook = workbook;
    this.#findUsed = findUsed;
    this.#part = targetOf(workbook.relationships, 'sharedStrings') ?? parts.source.find(usual)?.name ?? usual;
  }

  /** The table for the writers of new rows. */
  async open(): Promise<SharedStrings> {
    const added = this.#added;
    if (this.#isOpen) return added;
    this.#isOpen = true;
    if (this.#parts.source.find(this.#part)?.size) this.#outline = await outlineOf(this.#parts, this.#part);
    added.end = this.#outline?.ends.length ?? 0;
    const used = await this.#findUsed(added.end);
    if (used) added.free = [...used.keys()].filter((index) => !used[index]);
    return added;
  }

  /** Which of some texts, in small letters, the new file will have. `old` are the source's strings. */
  async keptAmong(texts: readonly string[], old: readonly string[]): Promise<Set<string>> {
    await this.open();
    const used = await this.#findUsed(this.#added.end);
    const wanted = new Set(texts.map((text) => text.toLowerCase()));
    const items = this.#items().map((item) =>
      [...XmlNode.parse(item).walk()].map(({ text }) => unescapeText(text)).join(''),
    );
    const all = [...old.filter((_, index) => used?.[index] !== 0), ...items];
    return new Set(all.map((text) => text.toLowerCase()).filter((text) => wanted.has(text)));
  }

  async finish(): Promise<void> {
    await this.open();
    const { count, end } = this.#added;
    const used = await this.#findUsed(end);
    if (count === 0 && !used?.includes(0)) return;
    const parts = this.#parts;
    const { part: owner, relationships } = this.#workbook;
    if (!targetOf(relationships, 'sharedStrings')) await parts.register(owner, PART_KINDS.sharedStrings, this.#part);
    parts.out.overrides.set(this.#part, PART_KINDS.sharedStrings.contentType);
    parts.rewrite(this.#part);
    if (this.#outline) await this.#merge(this.#outline, used);
    else await parts.out.write(this.#added.xml(false));
    await parts.out.archive.endEntry();
  }

  /** The markup of each new string. */
  #items(): string[] {
    const chunks = Array.from(this.#added.items(false), (chunk) => Buffer.from(chunk).toString());
    return chunks.flatMap((chunk) => chunk.match(/<si>.*?<\/si>/gs) ?? []);
  }

  async #merge({ root, start, ends }: Outline, used: Uint8Array | undefined): Promise<void> {
    const { out, source } = this.#parts;
    const { free } = this.#added;
    const items = this.#items();
    const placed = new Map(free.slice(0, items.length).map((index, order) => [index, items[order]]));
    const last =
      items.length > free.length
        ? ends.length - 1
        : ends.findLastIndex((_, index) => used?.[index] !== 0 || placed.has(index));
    root.acceptPlainMarkup();
    // How often the strings are used is optional, and no longer known.
    const uniqueCount = last + 1 + Math.max(0, items.length - free.length);
    const [before, after] = root.set({ count: undefined, uniqueCount }).around(root);
    await out.write(before);
    const buffer = new ByteBuffer();
    let [index, offset] = [0, 0];
    for await (const chunk of source.utf8(this.#part)) {
      for (; index <= last; index++) {
        const [from, to] = [(ends[index - 1] ?? start) - offset, ends[index] - offset];
        const stays = used?.[index] !== 0;
        if (stays && from < chunk.length) buffer.copy(chunk, Math.max(0, from), Math.min(to, chunk.length));
        if (to > chunk.length) break;
        if (!stays) buffer.text(placed.get(index) ?? EMPTY_ITEM);
      }
      offset += chunk.length;
      await out.sink.write(buffer.view());
      buffer.length = 0;
    }
    await out.write([...items.slice(free.length), after]);
  }
}
