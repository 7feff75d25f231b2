import type { Bytes } from "../base64";
import { damaged, type PdfFile } from "./file";
import { type Range, rangeOf } from "./ranges";
import { fromHexString, readValue } from "./syntax";

const MAX_SIGNATURES = 2000;
const LANDMARK = /\/ByteRange(?![\w#])|\/Contents\s{0,64}<(?!<)|endobj|%PDF-/g;
const HEX_STRING = /<([\da-fA-F\s]*)>/y;

export interface Place {
  /** The signature with its padding. Empty if it is not where it should be. */
  contents: Bytes;
  /** Undefined if the file is no longer laid out as the signature says, or it leaves out more than itself. */
  range: Range | undefined;
}

/** Every signature dictionary, oldest first. None can be packed or encrypted, since it states its own place in the file. */
export function placesOf(file: PdfFile): Place[] {
  const places = new Map<number, Place>();
  let [headers, header, seen] = [0, 0, 0];
  let [stated, contents]: (number | undefined)[] = [];

  function close() {
    if (stated === undefined) return;
    if (++seen > MAX_SIGNATURES) throw damaged("it has too many signatures");
    const listed = file.resolve(readValue(file, stated)?.value);
    const numbers = Array.isArray(listed) && listed.length <= 4 ? listed.map((it) => file.resolve(it)) : [];
    const [, to] = numbers;
    // An attached PDF that is not compressed shows its signatures too. They count from its own header.
    if (headers > 1 && typeof to === "number" && header + to === contents) return;
    const gap = contents ?? (typeof to === "number" && to > 0 ? to : undefined);
    if (gap === undefined || places.has(gap)) return;
    HEX_STRING.lastIndex = gap;
    const [whole = "", digits] = HEX_STRING.exec(file.text) ?? [];
    // A field that was prepared, and never signed.
    if (digits !== undefined && !/[^0\s]/.test(digits)) return;
    const range = digits === undefined ? undefined : rangeOf(numbers, gap, gap + whole.length, file);
    places.set(gap, { contents: fromHexString(digits ?? ""), range });
  }

  for (const { 0: mark, index } of file.text.matchAll(LANDMARK)) {
    if (mark === "/ByteRange") stated = index + mark.length;
    else if (mark.startsWith("/Contents")) contents = index + mark.length - 1;
    else if (mark === "%PDF-") [headers, header] = [headers + 1, index];
    else {
      close();
      [stated, contents] = [undefined, undefined];
    }
  }
  close();
  return [...places].sort(([a], [b]) => a - b).map(([, place]) => place);
}
