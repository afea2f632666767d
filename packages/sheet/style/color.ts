import colorNames from 'color-name';
import { type Check, describeValue, RowcastError, suggest } from '../../core/index.js';
import type { Color } from './style.js';

const NAMED: ReadonlyMap<string, readonly number[]> = new Map(Object.entries(colorNames));

function toHex(color: unknown, name: string): string {
  const text = typeof color === 'string' ? color : '';
  if (/^#[\da-f]{6}$/i.test(text)) return text.toUpperCase();
  if (/^#[\da-f]{3}$/i.test(text)) return text.replace(/\w/g, '$&$&').toUpperCase();
  const channels = NAMED.get(text.toLowerCase());
  if (channels) return `#${Buffer.from(channels).toString('hex').toUpperCase()}`;
  const hint = /^[a-z ]+$/i.test(text) ? suggest(text, [...NAMED.keys()]) : '';
  throw new RowcastError(
    'INVALID_OPTION',
    `${name} must be a CSS colour name, #RGB or #RRGGBB, not ${describeValue(color)}.${hint}`,
  );
}

export const checkColor: Check = (value, name) => void toHex(value, name);

/** Gives `#RRGGBB` in capitals. */
export function resolveColor(color: Color): string {
  return toHex(color, 'A colour');
}
