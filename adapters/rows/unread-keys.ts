/** The options that say which keys of the rows an export has no use for. */
export interface OmitOptions {
  omit?: readonly string[];
  splitBy?: string;
  columns?: Readonly<Record<string, { link?: unknown } | undefined>>;
  computed?: readonly { link?: unknown }[];
}

const isWithin = (path: string, outer: string): boolean => `${path}.`.startsWith(`${outer}.`);

/** Tells the paths whose values need not be looked at: those that `omit` covers and no other option asks for. */
export function unreadKeys({
  omit = [],
  splitBy,
  columns = {},
  computed = [],
}: OmitOptions): (path: string) => boolean {
  const links = [...Object.values(columns), ...computed].map((column) => column?.link);
  const placeholders = links.flatMap((link) => (typeof link === 'string' && link.match(/(?<=\{)[^{}]+(?=\})/g)) || []);
  const needed = splitBy === undefined ? placeholders : [...placeholders, splitBy];
  return (path) =>
    omit.some((omitted) => isWithin(path, omitted)) &&
    !needed.some((name) => isWithin(name, path)) &&
    // A name in `omit` must be found, or it is taken for a typo.
    !omit.some((omitted) => omitted.startsWith(`${path}.`));
}
