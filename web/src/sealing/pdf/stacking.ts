import { PdfArray, PdfDict, PdfNumber, type PdfObject, PdfRef, PdfStream, PdfString } from "@libpdf/core";
import { hashOf } from "../../document/hash";
import { sameBytes, textOf } from "../bytes";
import { Obstacle } from "../obstacle";
import { CMS_BYTES } from "../prepared";
import { open, type Pdf } from "./open";

/** Far more than a seal and the rest of its update take. */
const TAIL_BYTES = 32 * CMS_BYTES;
const FIELD_KEYS = new Set(["Type", "Subtype", "FT", "T", "V", "Rect", "F", "P"]);

/** Whether the last seal has the digest of every other byte. Whose seal it is, is left to a verifier. */
async function endsSealed(copy: Uint8Array<ArrayBuffer>): Promise<boolean> {
  const seals = textOf(copy.subarray(-TAIL_BYTES)).matchAll(/\/ByteRange \[0 (\d+) (\d+) (\d+) *\]\/Contents </g);
  const [, gap = 0, after = 0, length = 0] = [...seals].at(-1)?.map(Number) ?? [];
  if (after + length !== copy.length) return false;
  const digest = await hashOf(new Blob([copy.subarray(0, gap), copy.subarray(after)]));
  return textOf(copy.subarray(gap, after)).includes(digest.slice("0x".length));
}

function isSeal(pdf: Pdf, item: PdfObject): boolean {
  const field = pdf.at(item);
  return (
    field instanceof PdfDict &&
    [...field.keys()].every(({ value }) => FIELD_KEYS.has(value)) &&
    [field.getName("Subtype")?.value, field.getName("FT")?.value].join() === "Widget,Sig" &&
    pdf.list(field, "Rect").every((side) => side instanceof PdfNumber && side.value === 0)
  );
}

function sameValue(one: PdfObject | undefined, other: PdfObject | undefined): boolean {
  if (!one || !other || one.type !== other.type) return one === other;
  if (one instanceof PdfString) return sameBytes(one.bytes, (other as PdfString).bytes);
  // The command line writes a page's numbers back in single precision.
  if (one instanceof PdfNumber) return Math.fround(one.value) === Math.fround((other as PdfNumber).value);
  return "value" in one && "value" in other && one.value === other.value;
}

/** Compares all that the two catalogs lead to, but for what a seal adds. */
function onlySealsAdded(original: Pdf, copy: Pdf): boolean {
  type Pair = [was: PdfObject | undefined, is: PdfObject | undefined, key?: string];
  const [pending, seen] = [[[original.catalog, copy.catalog]] as Pair[], new Set<string>()];
  for (let pair = pending.pop(); pair; pair = pending.pop()) {
    const [from, to, key] = pair;
    if (from instanceof PdfRef && original.at(from)) {
      if (String(from) !== String(to)) return false;
      if (seen.has(String(from))) continue;
      seen.add(String(from));
    }
    const takesSeals = key === "Annots" || key === "Fields";
    const is = copy.at(to);
    const was =
      original.at(from) ?? (is && (takesSeals ? new PdfArray() : key === "AcroForm" ? new PdfDict() : undefined));
    if (was instanceof PdfArray && is instanceof PdfArray) {
      const added = is.toArray().slice(was.length);
      if (!added.every((item) => takesSeals && isSeal(copy, item))) return false;
      for (let index = 0; index < was.length; index++) pending.push([was.at(index), is.at(index)]);
    } else if (was instanceof PdfDict && is instanceof PdfDict && was.type === is.type) {
      if (was instanceof PdfStream && !sameBytes(was.data, (is as PdfStream).data)) return false;
      const free = from === original.catalog ? "DSS" : key === "AcroForm" ? "SigFlags" : undefined;
      for (const { value: name } of new Set([...was.keys(), ...is.keys()])) {
        if (name !== free) pending.push([was.get(name), is.get(name), name]);
      }
    } else if (!sameValue(was, is)) return false;
  }
  return true;
}

/** An update can redraw any page, and a seal on top of it would put the signer's name to that. */
export async function ensureSealedCopy(original: Uint8Array, copy: Uint8Array<ArrayBuffer>) {
  if (!sameBytes(original, copy.subarray(0, original.length))) throw new Obstacle("OTHER_DOCUMENT");
  if (copy.length === original.length) return;
  if (!(await endsSealed(copy))) throw new Obstacle("NOT_SEALED");
  if (!onlySealsAdded(await open(original), await open(copy))) throw new Obstacle("CHANGED");
}
