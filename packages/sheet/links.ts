/** Excel's limits: the links of a sheet, and the characters of one. */
export const MAX_LINKS = 65_530;
export const MAX_LINK_LENGTH = 2079;

/** What RFC 3986 leaves out, and a percent sign that is not already an escape. */
const UNSAFE_IN_URLS = /[^\w\-.~:/?#@!$&'()*+,;=%]|%(?![\da-f]{2})/giu;

export function escapeUrl(address: string): string {
  // The host keeps its own letters, and the brackets of an IPv6 address.
  const [, origin = '', rest] = /^([a-z]+:\/\/[^/?#\s]*)?(.*)$/is.exec(address) as RegExpExecArray;
  const escaped = rest.replace(UNSAFE_IN_URLS, encodeURIComponent);
  return origin + escaped.replace(/(?<=#.*)#/g, '%23');
}

/** Whether a link from data may lead there. Other schemes, and paths, can start programs or send credentials. */
export function isWebAddress(address: string): boolean {
  return /^(?:https?:\/\/[^/\\\s]|mailto:\S)/i.test(address) && !/[\p{Cc}\p{Cs}]/u.test(address);
}
