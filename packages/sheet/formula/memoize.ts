const MOST_KEYS = 512;

/** Remembers recent results: a computed column asks about the same formula in every row. */
export function memoize<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    let result = known.get(key);
    if (result === undefined) {
      result = compute(key);
      if (known.size >= MOST_KEYS) known.clear();
      known.set(key, result);
    }
    return result;
  };
}
