import { hidePasswords, isRecord } from '../../core/index.js';
import { passwordsOf } from '../export-options.js';
import type { Fault, Path } from '../validation.js';
import type { Job, RedisSettings } from './job.js';

const PLACEHOLDER = /\$(\$?)\{([^}]*)\}/g;
const VARIABLE = /^([a-z_]\w*)(?::-(.*))?$/is;
/** A shorter value, such as a port or a count, would be found in every other message. */
const SHORTEST_SECRET = 6;

function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Knows the texts that must not be shown. */
export class Secrets {
  readonly #masks = new Map<string, string>();
  readonly #addresses = new Set<string>();

  #add(secret: string | undefined, mask = '***'): void {
    if (secret && !this.#masks.has(secret)) this.#masks.set(secret, mask);
  }

  #addUrl(address: unknown): void {
    if (typeof address !== 'string') return;
    this.#addresses.add(address);
    if (!URL.canParse(address)) return;
    const { password, searchParams } = new URL(address);
    for (const secret of [password, decoded(password), searchParams.get('password') ?? '']) this.#add(secret);
  }

  /** Learns those that were written out rather than taken from the environment. */
  learn(jobs: readonly Job[], redis: RedisSettings | undefined): void {
    this.#addUrl(redis?.url);
    for (const job of jobs) this.#addUrl(job.email?.smtp);
    for (const password of jobs.flatMap(passwordsOf)) this.#add(password);
    for (const { database, out, s3, webhook } of jobs) {
      for (const address of [database, out, s3?.endpoint, webhook?.url]) this.#addUrl(address);
      for (const secret of [webhook?.url, ...Object.values(s3?.credentials ?? {})]) this.#add(secret);
    }
  }

  #fillText(text: string, path: Path, faults: Fault[]): string {
    return text.replace(PLACEHOLDER, (whole, escaped: string, inside: string, at: number) => {
      if (escaped) return whole.slice(1);
      const [, name, fallback] = VARIABLE.exec(inside) ?? [];
      const value = name && process.env[name];
      if (!value) {
        const message = name
          ? `needs the environment variable ${name}, which is empty or not set`
          : `has a placeholder that is not \${NAME} or \${NAME:-default}. Write $\${ for a plain \${`;
        if (fallback === undefined) faults.push({ path, message });
        return fallback ?? whole;
      }
      if (value.length >= SHORTEST_SECRET) this.#add(value, `\${${name}}`);
      const isPassword = /^[\w+]+:\/\/[^/@]*:$/.test(text.slice(0, at)) && text[at + whole.length] === '@';
      return isPassword ? encodeURIComponent(value) : value;
    });
  }

  /** Replaces `${NAME}` in the values of a parsed file, so that no variable can change the file's structure. */
  fill(value: unknown, faults: Fault[], path: Path = []): unknown {
    if (typeof value === 'string') return this.#fillText(value, path, faults);
    if (Array.isArray(value)) return value.map((item, index) => this.fill(item, faults, [...path, index]));
    if (!isRecord(value)) return value;
    return Object.fromEntries(
      Object.entries(value).map(([key, item]) => [key, this.fill(item, faults, [...path, key])]),
    );
  }

  hide(text: string): string {
    return [...this.#addresses].reduce(hidePasswords, this.#mask(text));
  }

  #mask(text: string): string {
    if (this.#masks.size === 0) return text;
    const longestFirst = [...this.#masks.keys()].sort((a, b) => b.length - a.length);
    const any = new RegExp(longestFirst.map((secret) => secret.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')).join('|'), 'g');
    return text.replace(any, (secret) => this.#masks.get(secret) ?? '');
  }
}
