import type { Warnings } from '../../../../core/index.js';
import { type NoteModel, notesInOrder, toAddress } from '../../../../sheet/index.js';
import { targetOf } from '../../decode/index.js';
import { commentsXml, commentXml, type Grid, NoteShapes, PART_KINDS } from '../../encode/index.js';
import { setRelationship } from '../book/index.js';
import { firstFreeBlock, type PackageEdit, takesShapes, withNoteShapes, XmlNode } from '../package/index.js';
import { SHEET_ORDER } from './sheet-order.js';

const COMMENTS_ORDER = ['authors', 'commentList', 'extLst'];

/** Adds notes to the sheets of a package. */
export class NoteEdit {
  readonly #parts: PackageEdit;
  readonly #warnings: Warnings;
  #shapes: NoteShapes | undefined;

  constructor(parts: PackageEdit, warnings: Warnings) {
    this.#parts = parts;
    this.#warnings = warnings;
  }

  /** For a sheet that the source lacks. Gives its legacy drawing's id, and what to do once no part is being written. */
  async start(part: string, notes: readonly NoteModel[], grid: Grid): Promise<{ id: string; write(): Promise<void> }> {
    const comments = await this.#newComments(part);
    const { id, write } = await this.#newDrawing(part, notes, grid);
    return { id, write: () => this.#parts.out.add(comments, undefined, commentsXml(notes)).then(write) };
  }

  /** For one of the source's sheets. Its own notes, buttons and other controls stay. */
  async graft(
    { name, part, frame }: { name: string; part: string; frame: XmlNode },
    given: readonly NoteModel[],
    grid: Grid,
  ): Promise<void> {
    const parts = this.#parts;
    const related = await parts.source.relationships(part);
    const drop = ({ row, column }: NoteModel, reason: string): void => {
      const message = `The note for ${toAddress(row, column)} of "${name}" is left out, since ${reason}`;
      this.#warnings.add('FEATURE_DROPPED', message, { sheet: name, row, topic: 'note' });
    };
    // A cell's note is what stands in for its thread.
    const threadPart = targetOf(related, 'threadedComment');
    const threads = threadPart === undefined ? undefined : await parts.document(threadPart);
    const threaded = new Set(threads?.all('threadedComment').map((thread) => thread.get('ref')));
    const notes = notesInOrder(given).filter((note) => {
      const taken = threaded.has(toAddress(note.row, note.column));
      if (taken) drop(note, 'the cell has a threaded comment. Delete that in Excel, or choose another cell.');
      return !taken;
    });
    if (notes.length === 0) return;

    // Pictures in the page header have a legacy drawing too, so only the sheet itself says which one is meant.
    const drawing = related.find(({ id }) => id === frame.child('legacyDrawing')?.relationship)?.target;
    if (drawing === undefined) {
      const { id, write } = await this.#newDrawing(part, notes, grid);
      frame.replace('legacyDrawing', setRelationship(frame, new XmlNode('legacyDrawing'), id), SHEET_ORDER);
      await write();
    } else {
      const old = await parts.rawText(drawing);
      if (!takesShapes(old)) {
        for (const note of notes)
          drop(note, "the sheet's own notes or controls cannot be read. Save the file again in Excel.");
        return;
      }
      const added = (await this.#noteShapes()).shapes(notes, grid);
      parts.setRawText(drawing, withNoteShapes(old, notes, added));
    }
    await this.#addComments(targetOf(related, 'comments') ?? (await this.#newComments(part)), notes);
  }

  async #addComments(part: string, notes: readonly NoteModel[]): Promise<void> {
    const root = await this.#parts.document(part, [...commentsXml([])].join(''));
    const authors = root.ensure('authors', COMMENTS_ORDER);
    if (authors.children.every(({ text }) => text !== '')) authors.append(new XmlNode('author'));
    const nobody = authors.children.findIndex(({ text }) => text === '');
    const list = root.ensure('commentList', COMMENTS_ORDER);
    const cells = new Set(notes.map(({ row, column }) => toAddress(row, column)));
    list.remove((comment) => cells.has(comment.get('ref') ?? ''));
    for (const note of notes) list.append(XmlNode.parse(this.#parts.out.legal(commentXml(note, nobody))));
  }

  async #newComments(owner: string): Promise<string> {
    const part = this.#parts.freeName('xl/comments');
    await this.#parts.register(owner, PART_KINDS.comments, part);
    return part;
  }

  async #newDrawing(
    owner: string,
    notes: readonly NoteModel[],
    grid: Grid,
  ): Promise<{ id: string; write(): Promise<void> }> {
    const parts = this.#parts;
    const part = parts.freeName('xl/drawings/vmlDrawing', 'vml');
    const id = await parts.relate(owner, (list) => list.add(PART_KINDS.legacyDrawing.relationship, part));
    const shapes = await this.#noteShapes();
    return { id, write: () => parts.out.addLegacyDrawing(part, shapes.xml(notes, grid)) };
  }

  async #noteShapes(): Promise<NoteShapes> {
    this.#shapes ??= new NoteShapes(await firstFreeBlock(this.#parts));
    return this.#shapes;
  }
}
