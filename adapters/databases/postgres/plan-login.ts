import { existsSync } from 'node:fs';
import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { oneOf } from '../../../packages/core/index.js';

const checkMode = oneOf(['disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full', 'no-verify']);
const FILES = ['sslrootcert', 'sslcert', 'sslkey'];
const CONNECT_TIMEOUT_SECONDS = 10;
/** The modes that try a second way, in the order of psql. */
const TWO_WAYS: Readonly<Record<string, string[]>> = { prefer: ['prefer', 'disable'], allow: ['disable', 'prefer'] };

/** `pg` knows only the variable USER, which containers and cron may not set. */
function systemUser(): string | undefined {
  try {
    return userInfo().username;
  } catch {
    // A container may run under an id that has no name.
    return undefined;
  }
}

/** The mode that psql would use, or `undefined` if the URL asks for TLS in a way of `pg`'s own. */
function tlsMode(settings: URLSearchParams, host: string): string | undefined {
  const own = settings.get('sslmode');
  if (own === null && settings.has('ssl')) return undefined;
  const mode = own ?? (process.env.PGSSLMODE || undefined);
  if (mode !== undefined) checkMode(mode, own === null ? 'PGSSLMODE' : 'sslmode');
  if (/^(\/|%2f)/i.test(host)) return 'disable';
  if (mode !== 'disable' && (settings.get('sslrootcert') ?? process.env.PGSSLROOTCERT) === 'system')
    return 'verify-full';
  // A URL that names certificates must not end in the clear.
  if (FILES.some((name) => settings.has(name)) && own === null && (!mode || mode in TWO_WAYS)) return undefined;
  return mode ?? ((settings.get('sslnegotiation') ?? process.env.PGSSLNEGOTIATION) === 'direct' ? 'require' : 'prefer');
}

/** Makes the mode mean what it does to psql. By itself `pg` takes every mode for `verify-full`. */
function withMode(given: URLSearchParams, mode: string): URLSearchParams {
  const settings = new URLSearchParams(given);
  settings.set('sslmode', mode);
  if (mode !== 'no-verify') settings.set('uselibpqcompat', 'true');
  const usual = join(homedir(), '.postgresql', 'root.crt');
  for (const name of FILES) {
    const needed = name === 'sslrootcert' && mode.startsWith('verify');
    const variable = process.env[`PG${name.toUpperCase()}`];
    // psql passes over a missing file that it can do without.
    let path = settings.get(name) ?? (variable && (needed || existsSync(variable)) ? variable : undefined);
    if (needed && existsSync(usual)) path ||= usual;
    if (path && path !== 'system' && mode !== 'disable') settings.set(name, path);
    else settings.delete(name);
  }
  return settings;
}

/** The URLs to give `pg`, one after the other, so that it logs in as psql would with this URL and these variables. */
export function planLogin(url: string): { attempts: string[]; seconds: number } {
  const [base, query] = url.split(/\?(.*)/s);
  const settings = new URLSearchParams(query);
  const [, login = '', host] = /\/\/(?:([^/]*)@)?([^/]*)/.exec(base) ?? [];
  const user = login.split(':')[0] || settings.get('user') || process.env.PGUSER ? undefined : systemUser();
  if (user) settings.set('user', user);
  const mode = tlsMode(settings, settings.get('host') || host || process.env.PGHOST || '');
  const ways = mode ? (TWO_WAYS[mode] ?? [mode]).map((way) => withMode(settings, way)) : [settings];
  return {
    // If the URL holds a space or a stray %, `pg` escapes all of it again, which would spoil an escaped path.
    attempts: ways.map((way) => `${base}?${String(way).replaceAll('%2F', '/')}`),
    seconds: Number(settings.get('connect_timeout') ?? (process.env.PGCONNECT_TIMEOUT || CONNECT_TIMEOUT_SECONDS)),
  };
}
