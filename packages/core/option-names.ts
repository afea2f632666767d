// A message marks each option that it names, so that the command line can name its own flag there. Nothing searches a
// finished message, and so the names and values that it quotes are never touched.

/** Gives the words that stand for an option. `isRead` tells an option of the file that is read from one of the file that is written. */
export type OptionNamer = (words: string, isRead: boolean) => string;

let namer: OptionNamer | undefined;
let checksReadOptions = false;

/** Chooses the words for the whole process, and gives the earlier choice. Only the command line calls it. */
export function nameOptionsWith(next: OptionNamer | undefined): OptionNamer | undefined {
  const earlier = namer;
  namer = next;
  return earlier;
}

/**
 * Marks an option in a message. `words` are its path, as in `csv.null` or `the sheet option`, perhaps with a value, as in
 * `header: false` or `csv.quote to false`. Call it when the message is made, and not when its module loads.
 */
export function optionName(words: string): string {
  return namer?.(words, checksReadOptions) ?? words;
}

/** The same for an option of reading, since a conversion has an `encoding` and a `csv` on either side. */
export function readOptionName(words: string): string {
  return namer?.(words, true) ?? words;
}

/** Runs checks that both sides share, as checks of the options of reading. */
export function asReadOptions(check: () => void): void {
  checksReadOptions = true;
  try {
    check();
  } finally {
    checksReadOptions = false;
  }
}

/** Advice that only a program can follow, such as to pass a function, and what the command line says in its place. */
export function inCode(advice: string, onCommandLine = ''): string {
  return namer ? onCommandLine : advice;
}
