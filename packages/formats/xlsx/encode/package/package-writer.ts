import { setImmediate } from 'node:timers/promises';
import { crc32 } from 'node:zlib';
import { ByteBuffer, type ByteSink, type Warnings } from '../../../../core/index.js';
import { DECLARATION, element, NAMESPACES } from '../markup.js';
import type { Archive } from '../zip/index.js';
import { Indenter } from './indenter.js';
import { PART_KINDS, type PartKind } from './part-kinds.js';
import type { Relationships } from './relationships.js';

/** One string, or pieces that each end between tags. Bytes are taken as they are. */
export type Markup = string | Iterable<string | Uint8Array>;

const CHUNK_BYTES = 64 * 1024;
const CHUNK_PIECES = 256;
const TURN_MS = 10;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are what XML forbids
const NOT_XML = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Cs}]/gu;

/** Writes the parts of an Open Packaging Conventions file, one at a time, and notes their content types. */
export class PackageWriter {
  /** The content type of each part that has its own. */
  readonly overrides = new Map<string, string>();
  /** The content type of each extension. */
  readonly defaults = new Map([
    ['rels', 'application/vnd.openxmlformats-package.relationships+xml'],
    ['xml', 'application/xml'],
  ]);
  readonly archive: Archive;
  /** Takes bytes of the part that has been started, and sees that the event loop has its turns. */
  readonly sink: ByteSink = {
    write: async (chunk) => {
      await this.archive.write(chunk);
      if (performance.now() - this.#lastTurn < TURN_MS) return;
      await setImmediate();
      this.#lastTurn = performance.now();
    },
  };
  readonly #warnings: Warnings;
  readonly #indent: boolean;
  readonly #out = new ByteBuffer();
  #indenter: Indenter | undefined;
  #lastTurn = performance.now();

  constructor(archive: Archive, warnings: Warnings, indent: boolean) {
    this.archive = archive;
    this.#warnings = warnings;
    this.#indent = indent;
  }

  /** Starts an XML part. Go on with `write`, and end it in the archive. */
  start(name: string, kind?: PartKind): void {
    if (kind) this.overrides.set(name, kind.contentType);
    this.archive.startEntry(name);
    this.#indenter = this.#indent ? new Indenter() : undefined;
    this.#out.text(DECLARATION);
  }

  async write(markup: Markup): Promise<void> {
    let pieces = 0;
    for (const piece of typeof markup === 'string' ? [markup] : markup) {
      if (typeof piece === 'string') this.#out.text(this.legal(this.#indenter?.indent(piece) ?? piece));
      else this.#out.copy(piece);
      if (this.#out.length >= CHUNK_BYTES || ++pieces % CHUNK_PIECES === 0) await this.#flush();
    }
    await this.#flush();
  }

  async add(name: string, kind: PartKind | undefined, markup: Markup): Promise<void> {
    this.start(name, kind);
    await this.write(markup);
    await this.archive.endEntry();
  }

  /** Excel gives these their type by their extension. */
  async addLegacyDrawing(name: string, markup: Markup): Promise<void> {
    this.defaults.set('vml', PART_KINDS.legacyDrawing.contentType);
    await this.add(name, undefined, markup);
  }

  async addRelationships(relationships: Relationships): Promise<void> {
    if (relationships.items.length > 0) await this.add(relationships.part, undefined, relationships.xml());
  }

  /** Images are compressed already, so they are stored as they are. */
  async addImage(name: string, format: string, bytes: Uint8Array): Promise<void> {
    this.defaults.set(format, `image/${format}`);
    const size = bytes.length;
    await this.archive.addStored({ name, deflated: false, crc32: crc32(bytes), compressedSize: size, size }, [bytes]);
  }

  async finish(): Promise<void> {
    await this.add('[Content_Types].xml', undefined, this.#contentTypes());
    await this.archive.finish();
  }

  *#contentTypes(): Generator<string> {
    yield `<Types xmlns="${NAMESPACES.package}/content-types">`;
    for (const [Extension, ContentType] of this.defaults) yield element('Default', { Extension, ContentType });
    for (const [name, ContentType] of this.overrides) yield element('Override', { PartName: `/${name}`, ContentType });
    yield '</Types>';
  }

  /** Cells have escapes of their own. This covers properties, links, names, titles and all other text. */
  legal(xml: string): string {
    return xml.replace(NOT_XML, () => {
      const message = 'A property, name, link or caption held a character that XML forbids, which became U+FFFD.';
      this.#warnings.add('CHARACTER_REPLACED', message, { topic: 'outside cells' });
      return '\ufffd';
    });
  }

  async #flush(): Promise<void> {
    await this.sink.write(this.#out.view());
    this.#out.length = 0;
  }
}
