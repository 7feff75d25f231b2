import { TSTInfo } from "pkijs";
import { type Finding, fail, worst } from "../report";
import { cannotCheck, HASHES, matchUnder } from "./algorithms";
import type { Certificate } from "./certificate";
import { type Chain, checkChain } from "./chain";
import { decode, octetsOf, same } from "./der";
import { type Content, checkSigner, contentOf, type SignedData } from "./signed-data";

export const TST_INFO = "1.2.840.113549.1.9.16.1.4";
export const TIME_STAMP_TOKEN = "1.2.840.113549.1.9.16.2.14";

export interface TimeStamp extends Finding {
  /** Null unless the token passes. */
  at: string | null;
  authority: string | null;
  chain: Chain | null;
}

/** Whether an RFC 3161 token is for `stamped`, and was signed by the authority that it names. */
export async function checkTimeStamp(
  token: SignedData | undefined,
  stamped: Content,
  known: Certificate[],
): Promise<TimeStamp> {
  const content = token?.contentType === TST_INFO && token.attributes ? token.content : undefined;
  const info = content && decode(content, (schema) => new TSTInfo({ schema }));
  if (!token || !content || !info) {
    return { ...fail("the time stamp cannot be read"), at: null, authority: null, chain: null };
  }
  const certificates = [...token.certificates, ...known];
  const certificate = certificates.find(token.isOf);
  const { hashAlgorithm, hashedMessage } = info.messageImprint;
  const hash = HASHES.get(hashAlgorithm.algorithmId);
  const imprint = hash
    ? matchUnder(hash, same(octetsOf(hashedMessage), stamped.digest(hash)), "the time stamp is for other bytes")
    : cannotCheck(`the hash ${hashAlgorithm.algorithmId}`);
  const findings = [imprint, await checkSigner(token, certificate, contentOf(content))];
  if (certificate?.mayStampTime === false) findings.push(fail("its certificate is not one for time stamps"));
  const finding = worst(findings) ?? imprint;
  return {
    ...finding,
    at: finding.result === "PASS" ? info.genTime.toJSON() : null,
    authority: certificate?.name ?? null,
    chain: certificate ? await checkChain(certificate, certificates, info.genTime) : null,
  };
}
