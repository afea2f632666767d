import type { ResolvedFont, RichRun } from '../../../sheet/index.js';
import { ElementBuilder, runFont, type XmlElement, type XmlHandler, type XmlTag } from '../../shared/index.js';

/** Undoes the `_xHHHH_` of ST_Xstring, once: `_x005F_x000D_` is the literal text `_x000D_`. */
export function unescapeText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([\da-fA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

/** Takes the tags inside a shared `si` or an inline `is`. Phonetic runs are no part of the text. */
export class StringItem implements XmlHandler {
  text = '';
  /** Present where a piece has a font of its own. */
  runs: RichRun[] | undefined;
  readonly #readFont: (element: XmlElement) => ResolvedFont;
  #phonetic = false;
  #properties: ElementBuilder | undefined;
  #font: ResolvedFont | undefined;

  constructor(readFont: (element: XmlElement) => ResolvedFont) {
    this.#readFont = readFont;
  }

  reset(): void {
    this.text = '';
    this.runs = undefined;
  }

  open(name: string, tag: XmlTag): void {
    if (name === 'rPr') this.#properties ??= new ElementBuilder();
    else if (name === 'rPh') this.#phonetic = true;
    this.#properties?.open(name, tag);
  }

  close(name: string, tag: XmlTag): void {
    if (this.#properties) {
      this.#properties.close(name, tag);
      if (name !== 'rPr') return;
      this.#font = runFont(this.#readFont(this.#properties.document.children[0]));
      this.#properties = undefined;
    } else if (name === 't') {
      if (!this.#phonetic) this.#add(unescapeText(tag.text()));
    } else if (name === 'r') {
      this.#font = undefined;
    } else if (name === 'rPh') {
      this.#phonetic = false;
    }
  }

  #add(text: string): void {
    if (text === '') return;
    if (this.#font) this.runs ??= this.text === '' ? [] : [{ text: this.text }];
    this.runs?.push(this.#font ? { text, font: this.#font } : { text });
    this.text += text;
  }
}
