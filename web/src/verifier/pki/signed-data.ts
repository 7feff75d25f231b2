import { sha1 } from "@noble/hashes/legacy.js";
import { sha256 } from "@noble/hashes/sha2.js";
import { type AsnType, ObjectIdentifier, Sequence } from "asn1js";
import { ContentInfo, EncapsulatedContentInfo, IssuerAndSerialNumber, SignerInfo } from "pkijs";
import type { Bytes } from "../base64";
import { type Finding, fail, unknown, worst } from "../report";
import { cannotCheck, checkSigned, HASHES, type Hash, matchUnder } from "./algorithms";
import { type Certificate, readCertificate } from "./certificate";
import { decode, octetsOf, partsOf, same } from "./der";

const PKCS9 = "1.2.840.113549.1.9";
const CONTENT_TYPE = `${PKCS9}.3`;
export const MESSAGE_DIGEST = `${PKCS9}.4`;
const [SIGNING_CERTIFICATE, SIGNING_CERTIFICATE_V2] = [`${PKCS9}.16.2.12`, `${PKCS9}.16.2.47`];
const MAX_CERTIFICATES = 32;
const CONTEXT = 3;

/** What was signed. It may be most of a large file, so it is put together only if it has to be. */
export interface Content {
  digest(hash: Hash): Uint8Array;
  bytes(): Bytes;
}

export const contentOf = (bytes: Bytes): Content => ({ digest: (hash) => hash(bytes), bytes: () => bytes });

/** A CMS with one signer, as PDFs and time stamps have it. Undefined for anything else. */
export function readSignedData(padded: Uint8Array) {
  return decode(padded, (schema, length) => {
    // Walked by hand, since pkijs keeps no certificate's own bytes, and fingerprints are of those.
    const [, , encapsulated, ...rest] = partsOf(new ContentInfo({ schema }).content);
    const signers = partsOf(rest.pop());
    if (signers.length !== 1) return undefined;
    const signer = new SignerInfo({ schema: signers[0] });
    const { eContentType, eContent } = new EncapsulatedContentInfo({ schema: encapsulated });
    const listed = partsOf(rest.find(({ idBlock }) => idBlock.tagClass === CONTEXT && idBlock.tagNumber === 0));
    const sequences = listed.filter((it) => it instanceof Sequence);
    const certificates = sequences.slice(0, MAX_CERTIFICATES).map(readCertificate);
    // pkijs leaves `values` out where the set is empty.
    const first = (attributes: typeof signer.signedAttrs) => (type: string) =>
      attributes?.attributes.find((it) => it.type === type)?.values?.[0] as AsnType | undefined;
    return {
      contentType: eContentType,
      content: octetsOf(eContent),
      certificates,
      hashId: signer.digestAlgorithm.algorithmId,
      algorithm: signer.signatureAlgorithm,
      signature: octetsOf(signer.signature) ?? new Uint8Array(),
      /** The bytes that the key signed, if it signed attributes. */
      attributes: signer.signedAttrs && new Uint8Array(signer.signedAttrs.encodedValue),
      signed: first(signer.signedAttrs),
      unsigned: first(signer.unsignedAttrs),
      onlyZerosFollow: padded.subarray(length).every((byte) => byte === 0),
      isOf: (certificate: Certificate) => isNamedBy(signer.sid, certificate),
    };
  });
}

export type SignedData = NonNullable<ReturnType<typeof readSignedData>>;

function isNamedBy(id: SignerInfo["sid"], { issuer, serialNumber, keyId }: Certificate): boolean {
  if (id instanceof IssuerAndSerialNumber) return id.serialNumber.isEqual(serialNumber) && id.issuer.isEqual(issuer);
  return same(keyId, id.valueBlock.valueHexView);
}

/** Whether the key of `certificate` signed `content`. */
export async function checkSigner(data: SignedData, certificate: Certificate | undefined, content: Content) {
  const { algorithm, signature, attributes } = data;
  const hash = HASHES.get(data.hashId);
  if (!hash) return cannotCheck(`the hash ${data.hashId}`);
  const findings: Finding[] = [];
  if (attributes) {
    const [digest, type] = [octetsOf(data.signed(MESSAGE_DIGEST)), data.signed(CONTENT_TYPE)];
    findings.push(matchUnder(hash, same(digest, content.digest(hash)), "what it signed was changed"));
    if (type instanceof ObjectIdentifier && type.getValue() !== data.contentType) {
      findings.push(fail("it signed content of another type"));
    }
  }
  if (!certificate) return worst(findings) ?? unknown("the file lacks the signer's certificate");
  const own = await checkSigned(certificate.key, {
    algorithm,
    hash,
    signature,
    message: attributes ?? content.bytes(),
  });
  return worst([...findings, own, ...checkCertificateId(data, certificate)]) ?? own;
}

/** A signer may sign their certificate's hash, so that no other with the same key can be put in its place. */
function checkCertificateId(data: SignedData, { der }: Certificate): Finding[] {
  const newer = data.signed(SIGNING_CERTIFICATE_V2);
  const attribute = newer ?? data.signed(SIGNING_CERTIFICATE);
  if (!attribute) return [];
  const [first, second] = partsOf(partsOf(partsOf(attribute)[0])[0]);
  const [named] = first instanceof Sequence ? partsOf(first) : [];
  const hash = named instanceof ObjectIdentifier ? HASHES.get(named.getValue()) : newer ? sha256 : sha1;
  if (!hash) return [cannotCheck("the hash by which it names its certificate")];
  return same(octetsOf(named ? second : first), hash(der)) ? [] : [fail("it was made under another certificate")];
}
