import { INDEXED_COLORS, type XmlElement } from '../../shared/index.js';

/** In the order of a `theme` attribute, which swaps the first two pairs of the theme's own. */
const OFFICE_THEME = {
  lt1: 'FFFFFF',
  dk1: '000000',
  lt2: 'EEECE1',
  dk2: '1F497D',
  accent1: '4F81BD',
  accent2: 'C0504D',
  accent3: '9BBB59',
  accent4: '8064A2',
  accent5: '4BACC6',
  accent6: 'F79646',
  hlink: '0000FF',
  folHlink: '800080',
};

/** Gives `#RRGGBB` for a colour element, and nothing for the automatic colour. */
export type ColorReader = (element: XmlElement | undefined) => string | undefined;

function fromHex(argb: string | undefined): string | undefined {
  return argb && /^#?(?:[\da-f]{2})?[\da-f]{6}$/i.test(argb) ? `#${argb.slice(-6).toUpperCase()}` : undefined;
}

/** A tint moves the lightness of HSL towards black or white: ECMA-376 part 1, 18.3.1.15. */
function tinted(color: string, tint: number): string {
  const channels = [...Buffer.from(color.slice(1), 'hex')].map((channel) => channel / 255);
  const light = (Math.max(...channels) + Math.min(...channels)) / 2;
  const target = tint < 0 ? light * (1 + tint) : light * (1 - tint) + tint;
  const room = (lightness: number): number => 1 - Math.abs(2 * lightness - 1);
  const scale = room(light) === 0 ? 0 : room(target) / room(light);
  const moved = channels.map((channel) => Math.round((target + (channel - light) * scale) * 255));
  return `#${Buffer.from(moved).toString('hex').toUpperCase()}`;
}

export function colorReader(theme: XmlElement | undefined, styles: XmlElement | undefined): ColorReader {
  const scheme = theme?.child('themeElements', 'clrScheme');
  const themed = Object.entries(OFFICE_THEME).map(([name, standard]) => {
    const color = scheme?.child(name)?.children[0];
    return fromHex(color?.get('lastClr') ?? color?.get('val')) ?? `#${standard}`;
  });
  const own = styles?.child('colors', 'indexedColors')?.children.map((color) => fromHex(color.get('rgb')));
  return (element) => {
    if (!element || element.flag('auto')) return undefined;
    const index = element.number('indexed') ?? -1;
    const indexed = index < INDEXED_COLORS.length ? (own?.[index] ?? INDEXED_COLORS[index]) : undefined;
    const color: string | undefined = themed[element.number('theme') ?? -1] ?? fromHex(element.get('rgb')) ?? indexed;
    const tint = element.number('tint');
    return color && tint && Math.abs(tint) <= 1 ? tinted(color, tint) : color;
  };
}
