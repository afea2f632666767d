/**
 * A database URL without its passwords, fit for a message or a log. It goes by the text, since a URL that is being
 * complained about may not parse: an unescaped `@`, `/` or `#` in a password is the usual reason.
 */
export function redactUrl(url: string): string {
  if (/^(sqlite3?|file):/i.test(url)) return url;
  const bare = url.replace(
    /((?:^|[?&;\s])[\w-]*(?:password|passwd|pwd|secret|token)\w*\s*=\s*)('[^']*'|[^&]*)/gi,
    '$1***',
  );
  return bare
    .replace(/("(?:passphrase|key)"|%22(?:passphrase|key)%22)[^&]*/gi, '$1***')
    .replace(/^((?:[a-z][\w+.:-]*:\/\/)?[^:/\\]*):(?![/\\]{2}|\\).*@/is, '$1:***@');
}
