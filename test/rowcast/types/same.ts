/** `true` only for the very same type, so that `any` does not pass for another. */
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;

/** `typeOf(value).is<string>(true)` compiles only if that is the value's type. */
export declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): false };

export type Any = ReturnType<typeof JSON.parse>;
