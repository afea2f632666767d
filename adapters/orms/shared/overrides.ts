/** The definitions of a member, but for that of the library's own class, which is the last in the chain. */
function overridesOf(holder: object, name: string): unknown[] {
  const definitions: unknown[] = [];
  for (let link = holder; link; link = Object.getPrototypeOf(link)) {
    const definition = Object.getOwnPropertyDescriptor(link, name);
    if (definition) definitions.push(definition.value);
  }
  return definitions.slice(0, -1);
}

export function overrides(holder: object, name: string): boolean {
  return overridesOf(holder, name).length > 0;
}

/** An override that only adds to a query hands on the library's promise, and has no need to wait for it. */
export function awaitsResult(holder: object, name: string): boolean {
  return overridesOf(holder, name).some((method) => /\b(await|yield)\b|__awaiter|\.then\(/.test(String(method)));
}

/** The properties that a class, or one that it extends, has a setter for. */
export function settersOf(prototype: object | undefined): string[] {
  if (!prototype || !Object.getPrototypeOf(prototype)) return [];
  const own = Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { set }]) =>
    set ? [name] : [],
  );
  return [...own, ...settersOf(Object.getPrototypeOf(prototype))];
}
