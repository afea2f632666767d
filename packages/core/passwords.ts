// All of this goes by the text, since a URL that is being complained about may not parse. In doubt it hides too much.

type Span = [start: number, end: number];

const MASK = '***';
/** `password=` and its like, also percent-encoded or as a key of JSON, and the `-p` of a pasted mysql command. */
const KEY =
  /(?:(?:pass|pwd|secret|token)\w*\s*(?:=|%3D|["']?\s*:(?=[\s"'])|%22%3A)|(?:"|%22)key(?:"|%22))\s*|(?<=\b(?:mysql|mariadb)\s(?:.*\s)?)-p(?=\S)/gi;
/** What may stand before the user's name, with colons of its own. */
const SCHEME = /^(?:[^:@]*?\b(?:jdbc|r2dbc|sqlite3?|file):)*(?:[a-z]:(?=[\\/])|[^:@]*:\/\/)?/i;
const WITHOUT_LOGIN = /^[\w:+]+:\/\/[\w.-]+(?::\d+)?\/[\w-]*\?/;

/** A value in a URL's query runs up to the next setting. Elsewhere, quoting is too varied to tell where it ends. */
function settings(text: string): Span[] {
  return [...text.matchAll(KEY)].map(({ 0: key, index }) => {
    const start = index + key.length;
    const inQuery = /\?(?:.*&)?[\w-]*$/.test(text.slice(0, index));
    const length = inQuery ? text.slice(start).search(/&[\w-]+=/) : -1;
    return [start, length < 0 ? text.length : start + length];
  });
}

/** From the colon after the user's name to the last `@`, since a password may hold any character unescaped. */
function login(text: string): Span[] {
  const from = SCHEME.exec(text)?.[0].length ?? 0;
  const rest = text.slice(from);
  const colon = /:|%3A/i.exec(rest);
  if (!colon) return [];
  const start = from + colon.index + colon[0].length;
  const end = text.includes('@', start) ? text.lastIndexOf('@') : text.lastIndexOf('%40');
  if (end >= start) return [[start, end]];
  // Where the host was left out, the password stands in the port's place.
  return text.endsWith('://', from) && /^[^/?;@[:]*:(?!\d*(?:[/?,;"'\s]|$))/.test(rest) ? [[start, text.length]] : [];
}

/** Where the passwords are, in order and without overlaps. */
function findPasswords(text: string): Span[] {
  const keyed = settings(text);
  let bare = text;
  // In a URL without a login, the `@` of a password in the query does not make one of the host and port.
  for (const [start, end] of WITHOUT_LOGIN.test(text) ? keyed : []) {
    bare = bare.slice(0, start).padEnd(end, '*') + bare.slice(end);
  }
  const spans: Span[] = [];
  for (const [start, end] of [...keyed, ...login(bare)].sort(([a], [b]) => a - b)) {
    const last = spans.at(-1);
    if (last && start <= last[1]) last[1] = Math.max(last[1], end);
    else if (end > start) spans.push([start, end]);
  }
  return spans;
}

/** The passwords in a URL or a connection string, as they are written there. */
export function passwordsIn(url: string): string[] {
  return findPasswords(url).map(([start, end]) => url.slice(start, end));
}

/** A URL or a connection string without its passwords, fit for a message or a log. */
export function redactUrl(url: string): string {
  return findPasswords(url).reduceRight((text, [start, end]) => text.slice(0, start) + MASK + text.slice(end), url);
}

/** Messages quote a text as it is, as JSON, or as a normalised path. */
const QUOTINGS: readonly ((text: string) => string)[] = [
  (text) => text,
  (text) => JSON.stringify(text).slice(1, -1),
  (text) => text.replace(/\/+/g, '/'),
];

/**
 * Hides the passwords of `url` wherever a message quotes it, whole or cut short. A password is known by what stands
 * before it, since masking a word such as "postgres" everywhere would give it away.
 */
export function hidePasswords(message: string, url: string): string {
  let text = message;
  for (const [start, end] of findPasswords(url)) {
    const lead = /\w{0,3}\W*$/.exec(url.slice(0, start))?.[0].slice(-4) ?? '';
    const forms = QUOTINGS.map((quote) => quote(lead + url.slice(start, end)));
    for (let at = 0; at < text.length; at++) {
      const matches = forms.map((form, index) => {
        let length = 0;
        while (length < form.length && text[at + length] === form[length]) length++;
        const kept = QUOTINGS[index](lead).length;
        const isQuoted = length === form.length || length > kept + 2 || text.startsWith('..', at + length);
        return { kept, length: length > kept && isQuoted ? length : 0 };
      });
      const [{ kept, length }] = matches.sort((a, b) => b.length - a.length);
      if (length > 0) text = text.slice(0, at + kept) + MASK + text.slice(at + length);
    }
  }
  return text;
}
