import { getAddress, type Hex, isAddress, zeroAddress } from "viem";
import { fromBase64Url } from "./base64";

/** A value does not have the form that was expected of it. */
export class FormError extends Error {}

/** Gives a JSON value its type, or throws a `FormError` that names the place. */
export type Form<T> = (value: unknown, place: string) => T;
export type JsonObject = Record<string, unknown>;

function form<T>(expected: string, test: (value: unknown) => boolean): Form<T> {
  return (value, place) => {
    if (!test(value)) throw new FormError(`${place} is not ${expected}`);
    return value as T;
  };
}

function matching<T = string>(expected: string, pattern: RegExp): Form<T> {
  return form(expected, (value) => typeof value === "string" && pattern.test(value));
}

export const anything: Form<unknown> = (value) => value ?? null;
export const text = form<string>("text", (value) => typeof value === "string");
export const flag = form<boolean>("true or false", (value) => typeof value === "boolean");
export const flagOrAbsent: Form<boolean> = (value, place) => value !== undefined && flag(value, place);
export const count = form<number>("a whole number", (value) => Number.isSafeInteger(value) && (value as number) >= 0);
export const smallCount: Form<number> = (value, place) =>
  form<number>("below 2^32", () => count(value, place) < 2 ** 32)(value, place);
export const nothing = form<null>("null", (value) => value === null);
export const object = form<JsonObject>(
  "an object",
  (value) => typeof value === "object" && value !== null && !Array.isArray(value),
);
const array = form<unknown[]>("a list", Array.isArray);

export const uuid = matching("a UUID", /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
export const digest = matching("64 hex digits", /^[0-9a-f]{64}$/);

export const hash = matching<Hex>("a hash", /^0x[0-9a-f]{64}$/);

export const bytes = form<Hex>(
  "hex bytes",
  (value) => typeof value === "string" && value.length % 2 === 0 && /^0x[0-9a-f]*$/.test(value),
);

export const base64Url = form<string>(
  "unpadded base64url",
  (value) => typeof value === "string" && fromBase64Url(value) !== undefined,
);

const anyCaseAddress = form<string>(
  "an address",
  (value) => typeof value === "string" && (/^0x[0-9A-F]{40}$/.test(value) || isAddress(value)),
);
export const address: Form<Hex> = (value, place) => getAddress(anyCaseAddress(value, place));

/** An address as events write it. */
export const wallet: Form<Hex> = (value, place) =>
  form<Hex>("in EIP-55, and not zero", () => address(value, place) === value && value !== zeroAddress)(value, place);

export const time = form<string>(
  "a UTC time with milliseconds",
  (value) => typeof value === "string" && new Date(value).toJSON() === value,
);

export function oneOf<const T extends string>(...choices: T[]): Form<T> {
  return form(choices.join(" or "), (value) => choices.includes(value as T));
}

export function nullable<T>(inner: Form<T>): Form<T | null> {
  return (value, place) => (value === null ? null : inner(value, place));
}

/** An absent member reads as null. */
export function optional<T>(inner: Form<T>): Form<T | null> {
  return (value, place) => nullable(inner)(value ?? null, place);
}

export function either<A, B>(first: Form<A>, second: Form<B>): Form<A | B> {
  return (value, place) => {
    try {
      return first(value, place);
    } catch (error) {
      if (!(error instanceof FormError)) throw error;
      return second(value, place);
    }
  };
}

export function listOf<T>(item: Form<T>): Form<T[]> {
  return (value, place) => array(value, place).map((one, at) => item(one, `${place}[${at}]`));
}

/** A `Map`, because the file chooses the names, and one could be `__proto__`. */
export function mapOf<T>(item: Form<T>): Form<Map<string, T>> {
  return (value, place) => {
    const entries = Object.entries(object(value, place));
    return new Map(entries.map(([name, one]) => [name, item(one, `${place}.${name}`)]));
  };
}

/** An object with these members. Others are ignored. */
export function shape<T>(members: { [K in keyof T]: Form<T[K]> }): Form<T> {
  return (value, place) => {
    const source = object(value, place);
    const entries = Object.entries<Form<unknown>>(members);
    return Object.fromEntries(entries.map(([name, member]) => [name, member(source[name], `${place}.${name}`)])) as T;
  };
}

/** Keeps the JSON beside what was read from it, since hashes cover unknown members too. */
export function withSource<T>(inner: Form<T>): Form<T & { source: JsonObject }> {
  return (value, place) => ({ ...inner(value, place), source: object(value, place) });
}

/** An object with these members and no others. */
export function exactly<T>(members: { [K in keyof T]: Form<T[K]> }): Form<T> {
  return (value, place) => {
    const known = Object.keys(object(value, place)).every((name) => Object.hasOwn(members, name));
    if (!known) throw new FormError(`${place} has a member too many`);
    return shape(members)(value, place);
  };
}
