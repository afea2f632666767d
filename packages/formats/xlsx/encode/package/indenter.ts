/** Puts our own markup's tags on lines of their own. It keeps its depth between pieces, which must end between elements' tags. */
export class Indenter {
  #depth = 0;
  #started = false;

  indent(xml: string): string {
    // An element that holds only text is one token, so that its text stays as it is.
    return xml.replace(/<[^/>][^>]*(?<!\/)>[^<]*<\/[^>]+>|<[^>]+>/g, (token) => {
      const closes = token.startsWith('</');
      if (closes) this.#depth--;
      const lead = this.#started ? `\n${'  '.repeat(this.#depth)}` : '';
      this.#started = true;
      if (!token.endsWith('/>') && !token.includes('</')) this.#depth++;
      return lead + token;
    });
  }
}
