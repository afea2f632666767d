import { posix } from 'node:path';
import { element, NAMESPACES } from '../markup.js';

/** What one part points at. */
export class Relationships {
  /** The name of the part that lists them. */
  readonly part: string;
  /** The `<Relationship>` elements. */
  readonly items: string[] = [];
  readonly #folder: string;
  readonly #firstId: number;

  /** `owner` is a part's name, or empty for the package itself. */
  constructor(owner: string, firstId = 1) {
    this.#folder = posix.dirname(`/${owner}`);
    this.#firstId = firstId;
    this.part = posix.join(this.#folder, '_rels', `${posix.basename(owner)}.rels`).slice(1);
  }

  /** Gives the id. */
  add(type: string, part: string): string {
    return this.#add(type, posix.relative(this.#folder, `/${part}`));
  }

  addExternal(type: string, target: string): string {
    return this.#add(type, target, 'External');
  }

  #add(Type: string, Target: string, TargetMode?: string): string {
    const Id = `rId${this.#firstId + this.items.length}`;
    this.items.push(element('Relationship', { Id, Type, Target, TargetMode }));
    return Id;
  }

  *xml(): Generator<string> {
    yield `<Relationships xmlns="${NAMESPACES.package}/relationships">`;
    yield* this.items;
    yield '</Relationships>';
  }
}
