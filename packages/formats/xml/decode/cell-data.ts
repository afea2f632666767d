import type { Font, ResolvedFont, RichRun } from '../../../sheet/index.js';
import { runFont, type XmlHandler, type XmlTag } from '../../shared/index.js';
import { colorOf } from './styles.js';

const TAG_FONTS = new Map<string, ResolvedFont>([
  ['B', { bold: true }],
  ['I', { italic: true }],
  ['U', { underline: 'single' }],
  ['S', { strike: true }],
  ['Sub', { script: 'subscript' }],
  ['Sup', { script: 'superscript' }],
]);

/** Takes the HTML tags inside a `Data` element. */
export class CellData implements XmlHandler {
  text = '';
  runs: RichRun[] | undefined;
  readonly #fonts: ResolvedFont[] = [];

  reset(): void {
    this.text = '';
    this.runs = undefined;
  }

  /** Adds the text that stands before a tag. */
  add(tag: XmlTag): void {
    const text = tag.text();
    if (text === '') return;
    const font: Font | undefined = this.#fonts.length > 0 ? runFont(this.#fonts[this.#fonts.length - 1]) : undefined;
    if (font) this.runs ??= this.text === '' ? [] : [{ text: this.text }];
    this.runs?.push(font ? { text, font } : { text });
    this.text += text;
  }

  open(name: string, tag: XmlTag): void {
    this.add(tag);
    const outer = this.#fonts.at(-1);
    this.#fonts.push({
      ...outer,
      ...TAG_FONTS.get(name),
      name: tag.attribute('Face') ?? outer?.name,
      size: tag.numeric('Size') ?? outer?.size,
      color: colorOf(tag.attribute('Color')) ?? outer?.color,
    });
  }

  close(_name: string, tag: XmlTag): void {
    this.add(tag);
    this.#fonts.pop();
  }
}
