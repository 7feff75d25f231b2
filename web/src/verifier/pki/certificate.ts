import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex } from "@noble/hashes/utils.js";
import { type AsnType, BitString } from "asn1js";
import {
  AltName,
  AuthorityKeyIdentifier,
  BasicConstraints,
  ExtKeyUsage,
  type RelativeDistinguishedNames,
  Certificate as X509,
} from "pkijs";
import type { Bytes } from "../base64";
import type { Signed } from "./algorithms";
import { decode, octetsOf, sourceOf } from "./der";

const [COMMON_NAME, ORGANISATION, UNIT, EMAIL] = ["2.5.4.3", "2.5.4.10", "2.5.4.11", "1.2.840.113549.1.9.1"];
const RFC_822_NAME = 1;
const KEY_CERT_SIGN = 0x04;
const TIME_STAMPING = "1.3.6.1.5.5.7.3.8";

function part(name: RelativeDistinguishedNames, type: string): string | null {
  const text: unknown = name.typesAndValues.find((it) => it.type === type)?.value.valueBlock.value;
  return typeof text === "string" ? text : null;
}

export const nameOf = (name: RelativeDistinguishedNames) =>
  part(name, COMMON_NAME) ?? part(name, ORGANISATION) ?? part(name, UNIT) ?? "";

/** Throws at what is no X.509 certificate. */
export function readCertificate(value: AsnType) {
  const x509 = new X509({ schema: value });
  function extension<T>(number: number, read: (schema: AsnType) => T): T | undefined {
    const content = octetsOf(x509.extensions?.find(({ extnID }) => extnID === `2.5.29.${number}`)?.extnValue);
    return content && decode(content, read);
  }
  const constraints = extension(19, (schema) => new BasicConstraints({ schema }));
  const usage = extension(15, (bits) => (bits instanceof BitString ? (bits.valueBlock.valueHexView[0] ?? 0) : 0));
  const names = extension(17, (schema) => new AltName({ schema }).altNames);
  const signed: Signed = {
    algorithm: x509.signatureAlgorithm,
    message: x509.tbsView as Bytes,
    signature: x509.signatureValue.valueBlock.valueHexView as Bytes,
  };
  return {
    der: sourceOf(value),
    fingerprint: bytesToHex(sha256(sourceOf(value))),
    subject: x509.subject,
    issuer: x509.issuer,
    serialNumber: x509.serialNumber,
    key: x509.subjectPublicKeyInfo,
    keyId: extension(14, octetsOf),
    issuerKeyId: extension(
      35,
      (schema) => new AuthorityKeyIdentifier({ schema }).keyIdentifier?.valueBlock.valueHexView,
    ),
    signed,
    name: nameOf(x509.subject),
    organisation: part(x509.subject, ORGANISATION),
    unit: part(x509.subject, UNIT),
    email: (names?.find(({ type }) => type === RFC_822_NAME)?.value as string | undefined) ?? part(x509.subject, EMAIL),
    validAt: (time: Date) => x509.notBefore.value <= time && time <= x509.notAfter.value,
    /** Whether it may vouch for a chain with this many authorities below it. Roots of version 1 have no way to say so. */
    mayIssue(below: number) {
      if (x509.version === 0) return x509.subject.isEqual(x509.issuer);
      const limit = constraints?.pathLenConstraint;
      const may = constraints?.cA === true && (usage === undefined || (usage & KEY_CERT_SIGN) !== 0);
      return may && (typeof limit !== "number" || below <= limit);
    },
    mayStampTime: extension(37, (schema) => new ExtKeyUsage({ schema }).keyPurposes.includes(TIME_STAMPING)) ?? false,
  };
}

export type Certificate = ReturnType<typeof readCertificate>;
