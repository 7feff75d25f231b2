import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import type { Bytes } from "../base64";
import { type Evidence, evidenceFile, signerReceipt } from "../evidence";
import { verifyFile } from "../evidence-file";
import { type Form, FormError, hash } from "../form";
import { statedFile } from "../history/document";
import type { Settings } from "../input";
import { MAX_BYTES, parseJson } from "../json";
import { same } from "../pki/der";
import { CHECK_NAMES, type Check, type Finding, fail, pass, type Report, unknown, verdictOf, worst } from "../report";
import { verifyReceipt } from "../signer-receipt";
import type { PdfFile } from "./file";
import type { Seal } from "./seals";
import { newestStreams } from "./streams";

/** The PDF without pages on which a certificate that stands alone is built. */
const BLANK =
  "%PDF-1.7\n%\xe2\xe3\xcf\xd3\n1 0 obj\n<</Type/Catalog/Pages 2 0 R>>\nendobj\n" +
  "2 0 obj\n<</Type/Pages/Kids[]/Count 0>>\nendobj\n" +
  "xref\n0 3\n0000000000 65535 f \n0000000015 00000 n \n0000000060 00000 n \n" +
  "trailer\n<</Root 1 0 R/Size 3>>\nstartxref\n106\n%%EOF\n";

type Findings = Omit<Report, "verdict"> & { seal?: Finding };

/** The last seal decides what kind of file it is. */
export async function verifySealed(file: PdfFile, all: Seal[], last: Seal, settings: Settings): Promise<Report> {
  const intact = all.filter(({ reported }) => reported.intact);
  // A seal of completion covers the original, whose hash was signed, with any broken seals inside that.
  const seals = last.reported.intact && last.evidenceHash ? intact : all;
  let findings: Findings = { checks: [] };
  if (last.reported.intact) {
    findings = await (last.receipt ? signersSeals(intact, settings) : sealOfCompletion(file, last, all, settings));
  }
  const { seal = coverage(seals, last, file.bytes.length, settings.pins.signersCa), ...report } = findings;
  const checks: Check[] = [...report.checks, { name: "seal", ...seal }];
  return { ...report, verdict: verdictOf(checks), checks, seals: seals.map(({ reported }) => reported) };
}

function coverage(seals: Seal[], last: Seal, length: number, ca: string | undefined): Finding {
  const broken = seals.findIndex(({ reported }) => !reported.intact);
  const which = `seal ${broken + 1} of ${seals.length}`;
  if (!last.reported.intact) return fail(`the file was changed: ${which} no longer holds`);
  if (length > last.end) return fail(`${length - last.end} bytes were added after the last seal`);
  if (last.receipt) {
    if (ca && last.reported.authority !== ca) return fail("it is under another CA than the issuer's");
    if (broken >= 0) return unknown(`${which} was broken before the last, or is of an attached file`);
    const documents = new Set(
      seals.map(({ receipt }) => receipt && read(receipt, signerReceipt)?.events[0]?.documentId),
    );
    if (documents.size > 1)
      return unknown("the last seal is of another document than one before, and may have changed it");
    // Anyone can make a CA, and put a genuine receipt into a seal under it.
    if (seals.some(({ reported }) => reported.authority !== ca)) return unknown("intact, but its CA is not confirmed");
  }
  return pass("intact, and covers the whole file");
}

function read<T>(json: Bytes, form: Form<T>): T | undefined {
  try {
    return form(parseJson(json), "file");
  } catch (error) {
    if (error instanceof FormError) return undefined;
    throw error;
  }
}

async function sealOfCompletion(file: PdfFile, seal: Seal, all: Seal[], settings: Settings): Promise<Findings> {
  // Found by its bytes, so it does not matter whether a name, an annotation or only the signature leads to it.
  const attached = newestStreams(file.upTo(seal.end), (it) => it.get("/Subtype") === "/application/json", MAX_BYTES);
  const { value: json } = await attached.next();
  const evidence = json && same(sha256(json), seal.evidenceHash) && read(json, evidenceFile);
  if (!evidence) return { checks: [{ name: "manifest", ...fail("the evidence that was sealed is not attached") }] };
  // A certificate can be sent for signing too, and then has the seal that it came with.
  const standsAlone = file.text.startsWith(BLANK) && all.length === 1;
  const documentHash = settings.documentHash ?? (standsAlone ? undefined : await hashOfOriginal(file, evidence));
  const report = await verifyFile(evidence, { ...settings, documentHash });
  const named = evidence.source.sealAuthority === seal.reported.authority;
  return named ? report : { ...report, seal: fail("it is under another CA than the evidence names") };
}

/** A sealed copy starts with the bytes that were signed. */
async function hashOfOriginal({ bytes }: PdfFile, { events }: Evidence) {
  const size = statedFile(events)?.size;
  if (size === undefined) return undefined;
  return hash(`0x${bytesToHex(new Uint8Array(await crypto.subtle.digest("SHA-256", bytes.subarray(0, size))))}`, "it");
}

/** The worst of each check over the signers' receipts. */
async function signersSeals(seals: Seal[], settings: Settings): Promise<Findings> {
  const unseen = "the service never saw this file, so nothing shows that it is the document that was signed";
  const found: Check[] = [{ name: "file", ...unknown(unseen) }];
  const receipts: Report["receipts"] = [];
  for (const json of seals.flatMap(({ receipt }) => receipt ?? [])) {
    const receipt = read(json, signerReceipt);
    if (!receipt) {
      found.push({ name: "receipts", ...fail("a seal's receipt cannot be read") });
      continue;
    }
    const report = await verifyReceipt(receipt, { ...settings, documentHash: undefined });
    found.push(...report.checks);
    receipts.push(report.receipt ?? null);
  }
  const checks = CHECK_NAMES.flatMap((name) => {
    const alike = found.filter((check) => check.name === name);
    return worst(alike) ?? alike.slice(0, 1);
  });
  return { checks, receipts };
}
