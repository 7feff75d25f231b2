import { p256 } from "@noble/curves/nist.js";
import { sha256 } from "@noble/hashes/sha2.js";
import type { Bytes } from "../base64";
import { signedByEcdsa } from "../pki/algorithms";
import type { Certificate } from "../pki/certificate";
import { octetsOf, same } from "../pki/der";
import { MESSAGE_DIGEST, readSignedData, type SignedData } from "../pki/signed-data";
import { TIME_STAMP_TOKEN } from "../pki/time-stamp";
import type { ReportedSeal } from "../report";
import type { PdfFile } from "./file";
import { RangeReader, rangeOf } from "./ranges";
import { fromHexString } from "./syntax";

const ARC = "1.2.840.113556.1.8000.2554.9163.41872.30417.18554.40219";
const [EVIDENCE_HASH, SIGNER_RECEIPT] = [`${ARC}.1`, `${ARC}.2`];
export const OTS_PROOF = `${ARC}.3`;

const MAX_SEALS = 2000;
/** As the service writes it. A seal in any other form was rewritten, and is found among the other signatures. */
const SEAL = /\/ByteRange \[([\s\S]{0,53}?)\]\/Contents <([\da-fA-F]*)/g;

/** A seal of completion has the hash of the attached evidence. A signer's has their receipt. */
export type SealContent = { evidenceHash: Bytes; receipt?: undefined } | { evidenceHash?: undefined; receipt: Bytes };

export type Seal = SealContent & { end: number; reported: ReportedSeal };

export function sealContentOf(data: SignedData): SealContent | undefined {
  const [evidenceHash, receipt] = [EVIDENCE_HASH, SIGNER_RECEIPT].map((type) => octetsOf(data.signed(type)));
  return evidenceHash?.length === 32 ? { evidenceHash } : receipt && { receipt };
}

/** Rubrica's seals, oldest first, each checked against the file's bytes. */
export function sealsOf(file: PdfFile): Seal[] {
  const [seals, reader] = [[] as Seal[], new RangeReader(file.bytes)];
  for (const { 0: whole, 1: stated = "", 2: digits = "", index } of file.text.matchAll(SEAL)) {
    const data = readSignedData(fromHexString(digits.slice(0, digits.length & ~1)));
    const content = data && sealContentOf(data);
    if (!data || !content) continue;
    const after = index + whole.length + 1;
    const numbers = stated
      .trim()
      .split(/\s+/)
      .map((it) => (/^\+?\d+$/.test(it) ? Number(it) : Number.NaN));
    const range = file.text[after - 1] === ">" ? rangeOf(numbers, after - digits.length - 2, after, file) : undefined;
    const { leaf, authority } = signersOf(data);
    const digest = octetsOf(data.signed(MESSAGE_DIGEST));
    const intact = Boolean(authority && range && same(digest, reader.content(range).digest(sha256)));
    const end = range?.end ?? file.bytes.length;
    const reported = {
      name: leaf?.name ?? "",
      email: leaf?.email ?? null,
      sawTheFile: content.evidenceHash !== undefined,
      intact,
      coversWholeFile: intact && end === file.bytes.length,
      authority: authority?.fingerprint ?? null,
      timeStamped: data.unsigned(TIME_STAMP_TOKEN) !== undefined,
      openTimestamps: data.unsigned(OTS_PROOF) !== undefined,
    };
    if (seals.push({ ...content, end, reported }) === MAX_SEALS) break;
  }
  return seals;
}

const signedBy = ({ key }: Certificate, message: Bytes, signature: Bytes) =>
  signedByEcdsa(p256, key, sha256(message), signature);

const issued = (authority: Certificate, { issuer, signed }: Certificate) =>
  authority.subject.isEqual(issuer) && signedBy(authority, signed.message, signed.signature);

/** A seal has one algorithm and two certificates, whatever else its unsigned parts may say. */
function signersOf({ certificates, attributes, signature, onlyZerosFollow }: SignedData) {
  const both = certificates.slice(0, 2);
  const leaf = both.find((it) => onlyZerosFollow && attributes && signedBy(it, attributes, signature));
  return { leaf, authority: leaf && both.find((it) => issued(it, it) && issued(it, leaf)) };
}
