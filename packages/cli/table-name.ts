/** Splits `schema.name`. Double quotes keep a dot inside a part. */
export function nameParts(table: string): string[] {
  const parts = table.match(/"(?:[^"]|"")+"(?=\.|$)|[^.]+/g) ?? [table];
  return parts.map((part) => (/^".+"$/s.test(part) ? part.slice(1, -1).replaceAll('""', '"') : part));
}

/** The name that `nameParts` splits into these. */
export function joinName(parts: readonly string[]): string {
  return parts.map((part) => (/[."]/.test(part) ? `"${part.replaceAll('"', '""')}"` : part)).join('.');
}
