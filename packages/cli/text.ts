/** `1 row`, `1,200 rows`. */
export function counted(count: number, noun: string): string {
  return `${String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',')} ${noun}${count === 1 ? '' : 's'}`;
}

export function sizeText(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const power = Math.min(4, Math.floor(Math.log10(bytes * 1.00005) / 3));
  return `${(bytes / 1000 ** power).toFixed(1)} ${' kMGT'[power]}B`;
}

/** Names and messages come from databases and files, so their control characters must not reach a terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, ' ');
}

export function oneLine(text: string): string {
  return printable(text).replaceAll('\n', ' ');
}
