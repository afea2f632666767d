import { posix } from 'node:path';
import { messageOf, RowcastError, type Warnings } from '../../../core/index.js';
import { type ByteSource, checkLimit, type DecodeLimits, damagedFile } from '../../../sheet/index.js';
import { parseXml, toUtf8, type XmlElement } from '../../shared/index.js';
import { ZipArchive, type ZipEntry } from './zip-archive.js';

export interface Relationship {
  id: string;
  /** The last segment of the type, such as `worksheet`, which Strict and Transitional files share. */
  kind: string;
  /** A part's name, or an address outside the package as it was written. */
  target: string;
  external: boolean;
}

/** Part names are URIs, equal whatever their case and percent-encoding: ECMA-376 part 2, 6.2.2. */
function partKey(name: string): string {
  try {
    return decodeURIComponent(name).toLowerCase();
  } catch {
    return name.toLowerCase();
  }
}

/** The part that holds another's relationships. The package's own are those of `''`. */
export function relationshipsPart(part: string): string {
  return posix.join(posix.dirname(part), '_rels', `${posix.basename(part)}.rels`);
}

/** The parts of an Open Packaging file. Names have no slash at the start. */
export class OfficePackage {
  readonly archive: ZipArchive;
  readonly limits: DecodeLimits;
  /** Hears of the faults that lose no value. Without it, they are errors. */
  readonly warnings: Warnings | undefined;
  readonly #parts: Map<string, ZipEntry>;

  private constructor(archive: ZipArchive, limits: DecodeLimits, warnings: Warnings | undefined) {
    this.warnings = warnings;
    this.archive = archive;
    this.limits = limits;
    this.#parts = new Map(archive.entries.map((entry) => [partKey(entry.name), entry]));
  }

  static async open(source: ByteSource, limits: DecodeLimits, warnings?: Warnings): Promise<OfficePackage> {
    return new OfficePackage(await ZipArchive.open(source, limits), limits, warnings);
  }

  find(part: string): ZipEntry | undefined {
    return this.#parts.get(partKey(part));
  }

  entry(part: string): ZipEntry {
    const entry = this.find(part);
    if (!entry) throw damagedFile(`its part ${part} is missing`);
    return entry;
  }

  /** An XML part as UTF-8 without a byte-order mark, however it is stored. */
  utf8(part: string): AsyncIterable<Buffer> {
    return toUtf8(this.archive.read(this.entry(part)));
  }

  async text(part: string): Promise<string> {
    checkLimit(this.limits, 'partBytes', this.entry(part).size, `${part} has too many bytes`);
    const chunks: Buffer[] = [];
    for await (const chunk of this.utf8(part)) chunks.push(chunk);
    return Buffer.concat(chunks).toString();
  }

  /** A part's root element, or nothing if there is no such part. */
  async xml(part: string | undefined): Promise<XmlElement | undefined> {
    return part !== undefined && this.find(part)?.size
      ? parseXml(await this.text(part), this.limits, part, this.warnings)
      : undefined;
  }

  /** For what the values do not depend on: nothing and a warning, if it is damaged. `what` starts the message. */
  async unlessDamaged<T>(what: string, read: () => Promise<T>): Promise<T | undefined> {
    try {
      return await read();
    } catch (error) {
      if (!this.warnings || !(error instanceof RowcastError) || error.code !== 'DAMAGED_FILE') throw error;
      this.warnings.add('FILE_ODDITY', `${what} are left out. ${messageOf(error)}`, { topic: what }).count = 1;
      return undefined;
    }
  }

  async relationships(part: string): Promise<Relationship[]> {
    const root = await this.xml(relationshipsPart(part));
    return (root?.all('Relationship') ?? []).map((element) => {
      const external = element.get('TargetMode') === 'External';
      const written = element.get('Target') ?? '';
      const path = posix.resolve('/', posix.dirname(part), written.replaceAll('\\', '/')).slice(1);
      const kind = posix.basename(element.get('Type') ?? '');
      const inside = !external && kind !== 'hyperlink';
      return {
        id: element.get('Id') ?? '',
        kind,
        target: inside ? (this.find(path)?.name ?? path) : written,
        external,
      };
    });
  }
}

export function targetOf(relationships: readonly Relationship[], kind: string): string | undefined {
  return relationships.find((relationship) => relationship.kind === kind)?.target;
}
