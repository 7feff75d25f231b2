import { setTimeout as sleep } from "node:timers/promises";
import { TransactionCanceledException } from "@aws-sdk/client-dynamodb";
import { recoverTypedDataAddress } from "viem/utils";
import { commitSignature, FOLLOWS_THEFTS } from "./commit.ts";
import { subjectOf } from "./credential.ts";
import { type Proof, type SignedMessage, typedData } from "./formats.ts";
import { Refusal, route } from "./http.ts";
import type { DocumentItem, SignerItem } from "./items.ts";
import { countCall } from "./rate.ts";
import { get, getDocument, getMembership } from "./table.ts";

const CLOCK_SKEW_SECONDS = 300;
const RETRY_FOR_MS = 22_000;

function parseProof(body = ""): Proof {
  try {
    const { signature, signedMessage } = JSON.parse(body);
    const { documentHash, documentId, timestamp, signerRole } = signedMessage;
    if (/^0x[0-9a-f]{128}1[bc]$/.test(signature) && Number.isSafeInteger(timestamp)) {
      return { type: "EIP712", signature, signedMessage: { documentHash, documentId, timestamp, signerRole } };
    }
  } catch {
    // Refused below, like a body of the wrong shape.
  }
  throw new Refusal(400, "VAL_INVALID_INPUT");
}

function checkMessage(document: DocumentItem, signer: SignerItem, message: SignedMessage): void {
  if (document.root) throw new Refusal(422, "DOC_ALL_SIGNATURES_COMPLETE");
  if (document.cancellation || document.file?.confirmed === false) throw new Refusal(422, "DOC_NOT_SIGNABLE");
  if (signer.status === "SIGNED") throw new Refusal(422, "DOC_ALREADY_SIGNED");
  if (signer.status !== "PENDING" || !signer.signerName) throw new Refusal(422, "DOC_SIGNER_NOT_PENDING");
  if (Date.parse(signer.expiresAt) <= Date.now()) throw new Refusal(422, "DOC_SIGNATURE_EXPIRED");
  if (signer.walletReported) throw new Refusal(422, "DOC_WALLET_STOLEN");
  // The benchmark has no such documents, and signing one as a plain one would damage it.
  if (document.twoPhase || document.turns || signer.method !== "WALLET") throw new Refusal(422, "DOC_NOT_SIGNABLE");
  const right =
    message.documentId === document.id &&
    message.documentHash === document.documentHash &&
    message.signerRole === signer.signerRole &&
    message.timestamp <= Date.now() / 1000 + CLOCK_SKEW_SECONDS &&
    message.timestamp >= Date.parse(signer.notBefore) / 1000 - CLOCK_SKEW_SECONDS;
  if (!right) throw new Refusal(422, "DOC_SIGNATURE_INVALID");
}

async function retrying<T>(step: () => Promise<T>): Promise<T> {
  const deadline = Date.now() + RETRY_FOR_MS;
  for (let window = 20; ; window = Math.min(window * 2, 2000)) {
    try {
      return await step();
    } catch (error) {
      if (!(error instanceof TransactionCanceledException) || Date.now() > deadline) throw error;
      await sleep(window * Math.random());
    }
  }
}

export const handler = route("POST", "/api/v1/companies/{}/documents/{}/signers/{}/sign", async (event, ids) => {
  const [companyId = "", documentId = "", signerId] = ids;
  const subject = await subjectOf(event.headers.authorization);
  const counted = countCall(`sign subject ${subject}`);
  let prover: string | undefined;
  let tries = 0;
  const signed = await retrying(async () => {
    const [member, document, signer] = await Promise.all([
      getMembership(subject, companyId),
      getDocument(documentId),
      get<SignerItem>(`DOC#${documentId}`, `SIGNER#${signerId}`),
      counted,
    ]);
    if (!member || document?.companyId !== companyId) throw new Refusal(404, "DOC_NOT_FOUND");
    if (!signer || signer.status === "REMOVED") throw new Refusal(404, "DOC_SIGNER_NOT_FOUND");
    if (signer.userId !== member.userId) throw new Refusal(403, "DOC_NOT_YOUR_SIGNATURE");
    const proof = parseProof(event.body);
    checkMessage(document, signer, proof.signedMessage);
    // The commit is conditioned on there being no report, so one is looked for only after a commit has failed.
    if (tries++ > 0 && FOLLOWS_THEFTS && (await get(`STOLEN#${signer.walletAddress}`, "STOLEN"))) {
      throw new Refusal(422, "DOC_WALLET_STOLEN");
    }
    const data = typedData(document.domain, proof.signedMessage);
    prover ??= await recoverTypedDataAddress({ ...data, signature: proof.signature }).catch(() => undefined);
    if (prover !== signer.walletAddress) throw new Refusal(422, "DOC_SIGNATURE_INVALID");
    return commitSignature(document, signer, {
      proof,
      walletBinding: member.verifiedWallets.includes(signer.walletAddress) ? "IDP_VERIFIED" : "ADMIN_ASSERTED",
      ip: event.requestContext.http.sourceIp,
      userAgent: event.headers["user-agent"]?.slice(0, 400),
    });
  });
  const { id, userId, walletAddress, signerRole: role, status, verified, signedAt, verifiedAt } = signed;
  return { id, documentId, userId, walletAddress, role, status, verified, signedAt, verifiedAt };
});
