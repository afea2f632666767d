// `instanceof` fails for the values of another realm: those of `node:vm`, and Node's own under Jest.

/** The built-in class that a value is of, such as `Date`, in any realm. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

const isA = <Value>(type: abstract new (...parameters: never[]) => Value, name: string) => {
  const tag = `[object ${name}]`;
  return (value: unknown): value is Value =>
    typeof value === 'object' && (value instanceof type || Object.prototype.toString.call(value) === tag);
};

export const isDate = isA(Date, 'Date');
export const isBytes = isA<Uint8Array>(Uint8Array, 'Uint8Array');
export const isMap = isA<Map<unknown, unknown>>(Map, 'Map');
export const isSet = isA<Set<unknown>>(Set, 'Set');
export const isPromise = isA<Promise<unknown>>(Promise, 'Promise');
export const isArrayBuffer = isA<ArrayBuffer>(ArrayBuffer, 'ArrayBuffer');
export const isUrl = isA(URL, 'URL');

const isLanguageError = isA(Error, 'Error');
const isPlatformError = isA<Error>(Error, 'DOMException');
export const isError = (value: unknown): value is Error => isLanguageError(value) || isPlatformError(value);

/** An object literal. */
export function isPlainObject(value: unknown): value is Readonly<Record<string, unknown>> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

const builtInNames = new WeakMap<object, string>();

/** The name of a class of the language itself, or else nothing. */
function builtInName(type: unknown): string {
  if (typeof type !== 'function') return '';
  let name = builtInNames.get(type);
  if (name === undefined) {
    name = /\{\s*\[native code\]\s*\}$/.test(Function.prototype.toString.call(type)) ? type.name : '';
    builtInNames.set(type, name);
  }
  return name;
}

/** `instanceof`, for which the built-in classes of all realms are the same. */
export function isInstance(value: object, type: CallableFunction | NewableFunction): boolean {
  if (value instanceof type) return true;
  const name = builtInName(type);
  if (!name) return false;
  for (let link = Object.getPrototypeOf(value); link !== null; link = Object.getPrototypeOf(link)) {
    if (builtInName(link.constructor) === name) return true;
  }
  return false;
}
