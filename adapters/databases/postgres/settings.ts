import type { Wire } from './wire.js';

export type Settings = Readonly<Record<string, string>>;

/** The output styles that are read, each with the test that the session's own value will do. */
const STYLES: Readonly<Record<string, { wanted: string; fine: RegExp }>> = {
  // Without a second word, the order in which the session reads 01/02/2024 stays.
  DateStyle: { wanted: 'ISO', fine: /^ISO/ },
  IntervalStyle: { wanted: 'postgres', fine: /^postgres$/ },
  bytea_output: { wanted: 'hex', fine: /^hex$/ },
  extra_float_digits: { wanted: '1', fine: /^[1-3]$/ },
  client_encoding: { wanted: 'UTF8', fine: /^(UTF8|UNICODE)$/ },
};

/** The settings that stand in the way, read in the query's transaction, since a pooler may give the next another backend. */
export async function readOddSettings(wire: Wire): Promise<Settings> {
  const names = Object.keys(STYLES);
  const [values] = await wire.aside(`select ${names.map((name) => `pg_catalog.current_setting('${name}')`).join()}`);
  const all = names.map((name, index) => [name, values[index] ?? '']);
  return Object.fromEntries(all.filter(([name, value]) => !STYLES[name].fine.test(value)));
}

/** A `local` change is as by `SET LOCAL`, which no failure can leave behind. */
export async function change(wire: Wire, settings: Settings, scope: 'local' | 'session'): Promise<void> {
  const entries = Object.entries(settings);
  const calls = entries.map(
    (_, index) => `pg_catalog.set_config($${2 * index + 1}, $${2 * index + 2}, ${scope === 'local'})`,
  );
  if (calls.length > 0) await wire.aside(`select ${calls.join()}`, entries.flat());
}

export function standardSettings(names: readonly string[]): Settings {
  return Object.fromEntries(names.map((name) => [name, STYLES[name].wanted]));
}
