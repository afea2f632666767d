import { eastAsianWidth } from 'get-east-asian-width';

const GAP = 2;
const MAX_CELL_WIDTH = 30;
const MIN_WIDTH = 16;

let segmenter: Intl.Segmenter | undefined;

/** Each character as a person counts them, with the cells that it takes in a terminal. */
function charactersOf(text: string): [character: string, width: number][] {
  if (/^[ -~]*$/.test(text)) return Array.from(text, (character) => [character, 1]);
  segmenter ??= new Intl.Segmenter();
  return Array.from(segmenter.segment(text), ({ segment }) => {
    if (/\p{Emoji_Presentation}|\p{Emoji}\ufe0f/u.test(segment)) return [segment, 2];
    const spacing = [...segment.normalize().replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')];
    return [segment, spacing.reduce((sum, character) => sum + eastAsianWidth(character.codePointAt(0) ?? 0), 0)];
  });
}

const widthOf = (text: string): number => charactersOf(text).reduce((sum, [, width]) => sum + width, 0);

/** The longest start of a text that fits. */
function startOf(text: string, room: number): string {
  let used = 0;
  let start = '';
  // No character that a person would write is longer than this, and a cell may hold thousands.
  for (const [character, width] of charactersOf(text.slice(0, room * 16))) {
    used += width;
    if (used > room) break;
    start += character;
  }
  return start;
}

const shorten = (text: string, room: number): string =>
  startOf(text, room) === text ? text : `${startOf(text, room - 1)}…`;

/** Output that goes to a file or a pipe has no width, unless `COLUMNS` gives one. */
export function terminalWidth(): number {
  return Math.max(MIN_WIDTH, Math.floor(Number(process.env.COLUMNS)) || process.stdout.columns || Infinity);
}

/** Breaks a line at its spaces, or within a word that is too long. */
export function wrapLine(text: string, width: number): string[] {
  const lines: string[] = [];
  for (let rest = text; ; ) {
    const start = startOf(rest, width);
    if (start === rest) return [...lines, rest];
    const line = /^.*\S(?= )/.exec(rest.slice(0, start.length + 1))?.[0] ?? start;
    lines.push(line);
    rest = `  ${rest.slice(line.length).trimStart()}`;
  }
}

/** Aligns a grid. The columns that do not fit go on in blocks below, each of which repeats the first column. */
export function gridLines(grid: readonly string[][], width: number): string[] {
  const widest = (texts: string[]): number => texts.reduce((most, text) => Math.max(most, widthOf(text)), 0);
  const margin = GAP + widest(grid.map(([first]) => first));
  const room = Math.min(MAX_CELL_WIDTH, width - margin - GAP);
  const [first, ...columns] = grid[0].map((_, column) => {
    const texts = grid.map((row) => (column === 0 ? row[0] : shorten(row[column], room)));
    const size = widest(texts);
    return { size: GAP + size, texts: texts.map((text) => ' '.repeat(GAP) + text + ' '.repeat(size - widthOf(text))) };
  });
  const blocks = [{ ...first }];
  for (const { size, texts } of columns) {
    if (blocks[blocks.length - 1].size + size > width) blocks.push({ ...first });
    const block = blocks[blocks.length - 1];
    block.size += size;
    block.texts = block.texts.map((line, row) => line + texts[row]);
  }
  return blocks.flatMap(({ texts }) => ['', ...texts.map((line) => line.trimEnd())]).slice(1);
}
