import type { PdfDict, PdfObject, PdfStream } from "@libpdf/core";
import { hexOf, textOf } from "../bytes";
import { Obstacle } from "../obstacle";

export type Cipher = Record<"string" | "stream", (plain: Uint8Array) => Uint8Array>;

const PLAIN: Cipher = { string: (plain) => plain, stream: (plain) => plain };

function name(value: string): string {
  // The parser reads names as UTF-8. One that was not would be written back as another name.
  if (value.includes("\uFFFD")) throw new Obstacle("UNSUPPORTED");
  const bytes = textOf(new TextEncoder().encode(value));
  return `/${bytes.replace(/[^!-~]|[#%()/<>[\]{}]/g, (it) => `#${it.charCodeAt(0).toString(16).padStart(2, "0")}`)}`;
}

/** PDF has no exponents. */
const number = (value: number) => value.toLocaleString("en-US", { useGrouping: false, maximumSignificantDigits: 21 });

function entries(dictionary: PdfDict, cipher: Cipher): string {
  return [...dictionary].map(([key, value]) => `${name(key.value)} ${write(value, cipher)}`).join("");
}

/**
 * An object's bytes, one to a character. The library's own writer rounds numbers, and a page that changes size by a
 * hair counts as a change to whatever was signed before.
 */
export function write(object: PdfObject, cipher = PLAIN): string {
  switch (object.type) {
    case "null":
      return "null";
    case "bool":
      return String(object.value);
    case "number":
      return number(object.value);
    case "name":
      return name(object.value);
    case "string":
      return `<${hexOf(cipher.string(object.bytes))}>`;
    case "ref":
      return object.toString();
    case "array":
      return `[${Array.from(object, (item) => write(item, cipher)).join(" ")}]`;
    case "dict":
      return `<<${entries(object, cipher)}>>`;
    case "stream": {
      const data = textOf(cipher.stream((object as PdfStream).data));
      return `<<${entries(object, cipher)}/Length ${data.length}>>\nstream\n${data}\nendstream`;
    }
    default:
      throw new Obstacle("UNSUPPORTED");
  }
}
