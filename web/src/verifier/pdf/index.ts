import type { Bytes } from "../base64";
import { type Input, readSettings } from "../input";
import { MAX_BYTES } from "../json";
import type { Report } from "../report";
import { damaged, PdfFile } from "./file";
import { verifySealed } from "./sealed";
import { sealsOf } from "./seals";
import { type PdfSignature, signaturesOf } from "./signatures";

export type { Chain } from "../pki/chain";
export type { PdfSignature };

export interface PdfFindings {
  /** What `rubrica verify` says of it. A PDF without a seal of Rubrica's has none. */
  report?: Report;
  signatures: PdfSignature[];
}

function open(bytes: Bytes): PdfFile {
  if (bytes.length > MAX_BYTES) throw damaged("it is larger than 128 MiB");
  return new PdfFile(bytes);
}

/** Checks a PDF by itself. Rejects with an `UnreadableError` if it is cut off, or an input is not what it was given as. */
export async function verifyPdf(bytes: Bytes, given: Omit<Input, "evidence">): Promise<PdfFindings> {
  const [file, settings] = [open(bytes), readSettings(given)];
  const seals = sealsOf(file);
  const last = seals.at(-1);
  if (!last) {
    if (!file.text.slice(-2048).includes("%%EOF")) throw damaged("the end of the PDF is missing");
    return { signatures: await signaturesOf(file) };
  }
  return { report: await verifySealed(file, seals, last, settings), signatures: await signaturesOf(file) };
}

/** The signatures alone, for a document whose evidence is in another file. */
export const signaturesIn = async (bytes: Bytes) => signaturesOf(open(bytes));
