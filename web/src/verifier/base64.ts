export type Bytes = Uint8Array<ArrayBuffer>;

export function toBase64Url(bytes: Uint8Array): string {
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

/** Undefined for anything but unpadded base64url. */
export function fromBase64Url(encoded: string): Bytes | undefined {
  if (encoded.length % 4 === 1 || !/^[\w-]*$/.test(encoded)) return undefined;
  const base64 = encoded.replaceAll("-", "+").replaceAll("_", "/");
  const binary = atob(base64);
  // The last character has spare bits, which would give the same bytes several spellings.
  if (!btoa(binary).startsWith(base64)) return undefined;
  return Uint8Array.from(binary, (char) => char.charCodeAt(0));
}
