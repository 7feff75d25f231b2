import { PdfDict, PdfName, PdfNumber, PdfStream, PdfString } from "@libpdf/core";
import { hexOf } from "../bytes";
import { CMS_BYTES, type Prepared } from "../prepared";
import { open } from "./open";
import { numbers, Update } from "./update";

const RANGE_WIDTH = 36;
const PRINTED_AND_LOCKED = 132;
const SIGNED_AND_APPEND_ONLY = 3;

export interface SealContents {
  /** Whose seal it is. */
  name: string;
  at: Date;
  /** In DER. They go in before the seal, which so covers the whole file. */
  validation: { ca: Uint8Array; crl: Uint8Array };
}

/** The update for an invisible signature in a field of its own. A field that the file left for someone stays theirs. */
export async function prepare(bytes: Uint8Array, { name, at, validation }: SealContents): Promise<Prepared> {
  const pdf = await open(bytes);
  const [{ catalog, page }, update] = [pdf, new Update(pdf)];
  const signature = update.add(
    PdfDict.of({
      Type: PdfName.of("Sig"),
      Filter: PdfName.of("Adobe.PPKLite"),
      SubFilter: PdfName.of("ETSI.CAdES.detached"),
      M: PdfString.fromString(`D:${at.toISOString().replace(/\D/g, "").slice(0, 14)}Z`),
      Name: PdfString.fromString(name),
    }),
  );
  const field = update.add(
    PdfDict.of({
      Type: PdfName.of("Annot"),
      Subtype: PdfName.of("Widget"),
      FT: PdfName.of("Sig"),
      T: PdfString.fromString(`Seal ${pdf.fieldCount + 1} ${hexOf(crypto.getRandomValues(new Uint8Array(4)))}`),
      V: signature,
      Rect: numbers(0, 0, 0, 0),
      F: PdfNumber.of(PRINTED_AND_LOCKED),
      P: page,
    }),
  );
  update.append(page, ["Annots"], field);
  update.append(catalog, ["AcroForm", "Fields"], field);
  update.edit(catalog, ["AcroForm", "SigFlags"], () => PdfNumber.of(SIGNED_AND_APPEND_ONLY));
  update.append(catalog, ["DSS", "Certs"], update.add(new PdfStream([], validation.ca)));
  update.append(catalog, ["DSS", "CRLs"], update.add(new PdfStream([], validation.crl)));

  // Verifiers find our seals by this very form.
  const ranged = (range: string) => `/ByteRange [${range.padEnd(RANGE_WIDTH)}]/Contents `;
  const gap = 2 * CMS_BYTES + "<>".length;
  const { text, place } = update.finish(signature, ranged("") + " ".repeat(gap));
  const start = place + ranged("").length;
  const after = text.slice(start + gap);
  const range = `0 ${bytes.length + start} ${bytes.length + start + gap} ${after.length}`;
  return { before: text.slice(0, place) + ranged(range), after };
}
