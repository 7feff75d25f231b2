import { sha1 } from "@noble/hashes/legacy.js";
import { matchUnder } from "../pki/algorithms";
import { type Certificate, readCertificate } from "../pki/certificate";
import { type Chain, checkChain } from "../pki/chain";
import { decode, octetsOf, same, sourceOf } from "../pki/der";
import { claimOf, type OpenTimestampsClaim } from "../pki/open-timestamps";
import {
  type Content,
  checkSigner,
  contentOf,
  MESSAGE_DIGEST,
  readSignedData,
  type SignedData,
} from "../pki/signed-data";
import { checkTimeStamp, TIME_STAMP_TOKEN, type TimeStamp, TST_INFO } from "../pki/time-stamp";
import { type Finding, fail, unknown, worst } from "../report";
import type { PdfFile } from "./file";
import { placesOf } from "./places";
import { RangeReader } from "./ranges";
import { OTS_PROOF, sealContentOf } from "./seals";
import { newestStreams } from "./streams";

const MAX_CERTIFICATE_BYTES = 16 * 1024;
const MOVED = "the file is not laid out as it was signed, or the signature leaves part of it out";

/** Any program's signature in a PDF. Its finding says whether it is intact, and nothing of who made it. */
export interface PdfSignature extends Finding {
  /** What it says that it is. Only the `seal` check ties a seal to an issuer. */
  kind: "SIGNATURE" | "DOCUMENT_TIME_STAMP" | "SEAL_OF_COMPLETION" | "SIGNERS_SEAL";
  /** Whom its certificate names. */
  holder: Pick<Certificate, "name" | "organisation" | "unit" | "email"> | null;
  /** How many bytes follow those that it covers. Null unless it is intact. */
  bytesAfter: number | null;
  chain: Chain | null;
  timeStamp: TimeStamp | null;
  /** `UNREADABLE` also for a proof of something else. */
  openTimestamps: OpenTimestampsClaim | "UNREADABLE" | null;
}

type Findings = Omit<PdfSignature, "bytesAfter">;

const BARE = { kind: "SIGNATURE", holder: null, chain: null, timeStamp: null, openTimestamps: null } as const;

export async function signaturesOf(file: PdfFile): Promise<PdfSignature[]> {
  const [places, reader] = [placesOf(file), new RangeReader(file.bytes)];
  const stored = places.length > 0 ? await storedCertificates(file) : [];
  const signatures: PdfSignature[] = [];
  for (const { contents, range } of places) {
    const [data, content] = [readSignedData(contents), range && reader.content(range)];
    const found = data
      ? await check(data, content, stored)
      : { ...BARE, ...(range ? unknown("it is not in a form that this page can read") : fail(MOVED)) };
    signatures.push({ ...found, bytesAfter: range && found.result === "PASS" ? file.bytes.length - range.end : null });
  }
  return signatures;
}

/** Those of the document security store, which are streams of no type. Each link of a chain vouches for itself. */
async function storedCertificates(file: PdfFile): Promise<Certificate[]> {
  const found = new Map<string, Certificate>();
  for await (const bytes of newestStreams(file, (about) => !about.has("/Subtype"), MAX_CERTIFICATE_BYTES)) {
    const certificate = bytes?.[0] === 0x30 && decode(bytes, readCertificate);
    if (certificate) found.set(certificate.fingerprint, certificate);
  }
  return [...found.values()];
}

async function check(data: SignedData, content: Content | undefined, stored: Certificate[]): Promise<Findings> {
  const known = [...data.certificates, ...stored];
  const certificate = known.find(data.isOf);
  const { name = "", organisation = null, unit = null, email = null } = certificate ?? {};
  const holder = certificate ? { name, organisation, unit, email } : null;
  const hidden = data.onlyZerosFollow ? [] : [unknown("other data lies in the room that was left for it")];

  if (data.contentType === TST_INFO) {
    const timeStamp = content ? await checkTimeStamp(data, content, known) : null;
    const { result, detail } = timeStamp ? (worst([timeStamp, ...hidden]) ?? timeStamp) : fail(MOVED);
    return { ...BARE, result, detail, kind: "DOCUMENT_TIME_STAMP", holder, timeStamp };
  }
  const own = content ? await checkSignature(data, certificate, content) : fail(MOVED);
  const [seal, token, proof] = [sealContentOf(data), data.unsigned(TIME_STAMP_TOKEN), data.unsigned(OTS_PROOF)];
  const timeStamp = token && (await checkTimeStamp(readSignedData(sourceOf(token)), contentOf(data.signature), known));
  const claim = proof && claimOf(octetsOf(proof) ?? new Uint8Array(), octetsOf(data.signed(MESSAGE_DIGEST)));
  return {
    ...(worst([own, ...hidden]) ?? own),
    kind: !seal ? "SIGNATURE" : seal.receipt ? "SIGNERS_SEAL" : "SEAL_OF_COMPLETION",
    holder,
    chain: certificate ? await checkChain(certificate, known, new Date(timeStamp?.at ?? Date.now())) : null,
    timeStamp: timeStamp ?? null,
    openTimestamps: proof ? (claim ?? "UNREADABLE") : null,
  };
}

async function checkSignature(data: SignedData, certificate: Certificate | undefined, content: Content) {
  if (!data.content) return checkSigner(data, certificate, content);
  // adbe.pkcs7.sha1: what is signed is the SHA-1 of the range.
  const inner = matchUnder(sha1, same(data.content, content.digest(sha1)), "what it signed was changed");
  return worst([inner, await checkSigner(data, certificate, contentOf(data.content))]) ?? inner;
}
