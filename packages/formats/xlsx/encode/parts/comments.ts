import { type NoteModel, toAddress } from '../../../../sheet/index.js';
import { element, NAMESPACES, textElement } from '../markup.js';

/** The font that a note's box is measured for. */
const FONT = '<rPr><sz val="11"/><color rgb="FF000000"/><rFont val="Calibri"/><family val="2"/></rPr>';

export function commentXml({ row, column, text }: NoteModel, authorId: number): string {
  return element(
    'comment',
    { ref: toAddress(row, column), authorId },
    `<text><r>${FONT}${textElement(text)}</r></text>`,
  );
}

/** A sheet's notes, which the format calls comments. */
export function* commentsXml(notes: readonly NoteModel[]): Generator<string> {
  yield `<comments xmlns="${NAMESPACES.main}"><authors><author/></authors><commentList>`;
  for (const note of notes) yield commentXml(note, 0);
  yield '</commentList></comments>';
}
