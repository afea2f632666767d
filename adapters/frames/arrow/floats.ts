const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));

function shortest(value: number, standsFor: (candidate: number) => boolean): number {
  for (let digits = 1; digits <= 9; digits++) {
    const candidate = Number(value.toPrecision(digits));
    if (standsFor(candidate)) return candidate;
  }
  return value;
}

/** The number with the fewest digits that is the same float32: 0.1, not 0.10000000149011612. */
export function shortenFloat32(value: number): number {
  if (value === 0 || !Number.isFinite(value)) return value;
  const exponent = Math.floor(Math.log10(Math.abs(value)));
  if (exponent < -14 || exponent > 22) return shortest(value, (candidate) => Math.fround(candidate) === value);
  // Any six digits survive a float32, so a shorter form shows up here with zeros at its end.
  for (let digits = 6; digits <= 9; digits++) {
    const places = digits - 1 - exponent;
    const power = POWERS[Math.abs(places)];
    const size =
      places >= 0 ? Math.round(Math.abs(value) * power) / power : Math.round(Math.abs(value) / power) * power;
    const candidate = value < 0 ? -size : size;
    if (Math.fround(candidate) === value) return candidate;
  }
  return value;
}

const halves = new Map<number, number>();

function halfSize(bits: number): number {
  const exponent = bits >> 10;
  return exponent === 0 ? bits * 2 ** -24 : (1024 + (bits & 1023)) * 2 ** (exponent - 25);
}

/** The same for a float16, given as its bits. */
export function shortenFloat16(bits: number): number {
  if (bits & 0x8000) return -shortenFloat16(bits & 0x7fff);
  if (bits >= 0x7c00) return bits === 0x7c00 ? Infinity : Number.NaN;
  let short = halves.get(bits);
  if (short === undefined) {
    const [below, size, above] = [halfSize(Math.max(bits - 1, 0)), halfSize(bits), halfSize(bits + 1)];
    const near = (candidate: number): boolean => candidate > (below + size) / 2 && candidate < (size + above) / 2;
    // Every whole number up to 65504 is meant as it stands.
    short = Number.isInteger(size) ? size : shortest(size, near);
    halves.set(bits, short);
  }
  return short;
}
