/** The formulas in conditional formats, validations or computed columns, at any depth. */
export function formulasIn(rules: unknown): string[] {
  return Object.entries(rules ?? {}).flatMap(([key, value]) => {
    if (typeof value === 'object') return formulasIn(value);
    return typeof value === 'string' && (key === 'formula' || key === 'source') ? [value] : [];
  });
}
