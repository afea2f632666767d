import type { KyselyBuilder } from './driver.js';

/** Kysely hides its plugins too, so `CamelCasePlugin` is known by what it does to a name. */
export function usesCamelCase(query: KyselyBuilder): boolean {
  const probe = query.select?.('rowcastProbe') ?? query.returning?.('rowcastProbe');
  return /rowcast_probe/i.test(probe?.compile().sql ?? '');
}

/** The key that the plugin gives a column, also under its `upperCase` option. */
export function camelCase(name: string): string {
  const snake = name.length > 1 && name === name.toUpperCase() ? name.toLowerCase() : name;
  const rest = snake.slice(1).replace(/_+(.?)/g, (_, letter: string) => letter.toUpperCase());
  return snake.startsWith('_') ? `_${rest.charAt(0).toUpperCase()}${rest.slice(1)}` : snake.charAt(0) + rest;
}
