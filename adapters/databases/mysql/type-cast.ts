import type { ReadContext } from '../../../packages/table/index.js';

/**
 * The file holds the database's own values, not what mysql2's `typeCast` makes of them. That is right for one that goes
 * by type, but one that asks for a column's name or table may well be masking it.
 */
export function reportTypeCast(typeCast: unknown, context: ReadContext): void {
  if (typeof typeCast !== 'function' || !/[.{,]\s*(name|table|orgName|orgTable)\b/.test(String(typeCast))) return;
  const message =
    "mysql2's typeCast picks columns by name, and an export does not apply it, so the file may show what it hides. Mask those columns in SQL, in a result hook or with map, and export on a connection without that typeCast.";
  context.warn?.('HOOK_SKIPPED', message);
}
