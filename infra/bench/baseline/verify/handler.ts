import { recoverTypedDataAddress } from "viem/utils";
import { subjectOf } from "../credential.ts";
import { typedData } from "../formats.ts";
import { Refusal, route } from "../http.ts";
import type { DocumentItem, EventItem, KeyItem, SignerItem } from "../items.ts";
import { getDocument, getMembership, withPrefix } from "../table.ts";
import { checkReceipts, type Event, isChain, type Outcome, passIf } from "./events.ts";
import { checkFile } from "./file.ts";
import { type History, replay } from "./history.ts";
import { documentAgrees, signerAgrees } from "./records.ts";
import { checkAnchor, checkIssuer } from "./registry.ts";
import { checkCustody } from "./standing.ts";

const READERS = ["ADMIN", "LEGAL", "FINANCE"];
const PROOF = { proof: "EIP712", proves: "made by the party's wallet", addressReplaced: false };
const WORST_FIRST: Outcome[] = ["FAIL", "UNKNOWN", "SKIPPED", "PASS"];

const worst = (outcomes: Outcome[]) => WORST_FIRST.find((outcome) => outcomes.includes(outcome)) ?? "SKIPPED";

/** The document is read again after its items, since a verdict on a torn read would be a false alarm. */
async function snapshot(before: DocumentItem) {
  const [items, signers] = await Promise.all([
    withPrefix<EventItem>(before.pk, "EVENT#"),
    withPrefix<SignerItem>(before.pk, "SIGNER#"),
  ]);
  const [document, keys] = await Promise.all([getDocument(before.id), withPrefix<KeyItem>("SERVICE", "KEY#")]);
  if (document?.version !== before.version) throw new Refusal(503, "SYS_UNAVAILABLE");
  const events = items.map((item): Event => ({ ...item, body: JSON.parse(item.body) }));
  return { events, signers: signers.sort((a, b) => a.position - b.position), keys };
}

async function checkSignatures(history: History | undefined): Promise<Map<string, Outcome>> {
  const results = new Map<string, Outcome>();
  if (!history) return results;
  for (const { id, proof, walletAddress } of history.parties.values()) {
    if (proof?.type === "EIP712") {
      const signed = { ...typedData(history.domain, proof.signedMessage), signature: proof.signature };
      results.set(id, passIf((await recoverTypedDataAddress(signed).catch(() => undefined)) === walletAddress));
    } else if (proof) {
      results.set(id, "UNKNOWN");
    }
  }
  return results;
}

export const handler = route("GET", "/api/v1/companies/{}/documents/{}/verify", async (event, ids) => {
  const [companyId = "", documentId = ""] = ids;
  const subject = await subjectOf(event.headers.authorization);
  const [member, document] = await Promise.all([getMembership(subject, companyId), getDocument(documentId)]);
  if (!member || document?.companyId !== companyId) throw new Refusal(404, "DOC_NOT_FOUND");
  const { events, signers, keys } = await snapshot(document);
  if (!READERS.includes(member.role) && !signers.some(({ userId }) => userId === member.userId)) {
    throw new Refusal(404, "DOC_NOT_FOUND");
  }

  const whole = isChain(events, document.head);
  const history = whole ? replay(events) : undefined;
  const receipts = checkReceipts(events, keys);
  const [file, issuer, { registry, anchor, anchoredAt }, signatures] = await Promise.all([
    checkFile(document, history),
    checkIssuer(receipts.used),
    checkAnchor(history),
    checkSignatures(history),
  ]);
  const { standings, inDoubt } = await checkCustody(history);
  const differing = history ? signers.filter((signer) => !signerAgrees(signer, history)) : [];
  for (const { id, signedAt } of differing) if (signedAt) signatures.set(id, "FAIL");
  const signersAgree = differing.length === 0 && signers.length === history?.parties.size;

  const results: Record<string, Outcome> = {
    auditChain: passIf(whole),
    history: whole ? passIf(Boolean(history)) : "UNKNOWN",
    records: history ? passIf(signersAgree && documentAgrees(document, history, events)) : "UNKNOWN",
    file,
    signatures: history ? worst([...signatures.values()]) : "UNKNOWN",
    completion: history ? (history.root ? "PASS" : "SKIPPED") : "UNKNOWN",
    receipts: receipts.result,
    issuer,
    registry,
    anchor,
    ...(inDoubt && { custody: "UNKNOWN" as const }),
  };
  const checks = Object.entries(results).map(([name, result]) => ({ name, result }));
  const overall = worst(checks.filter(({ name }) => name !== "file" || file !== "SKIPPED").map(({ result }) => result));
  const vouched = receipts.result === "FAIL" || issuer === "FAIL" ? undefined : history;
  const view = (signer: SignerItem) => {
    const { id, signerName, walletAddress, signedAt, signerRole: role, method, walletBinding } = signer;
    const party = vouched?.parties.get(id);
    const result = (party && signatures.get(id)) ?? "UNKNOWN";
    const found = { result, signatureValid: result === "PASS", walletReplaced: party?.walletReplaced ?? false };
    const standing = standings.get(walletAddress) ?? null;
    return { id, signerName, walletAddress, signedAt, role, method, walletBinding, standing, ...PROOF, ...found };
  };
  return {
    documentId,
    documentHash: document.documentHash,
    allSignaturesValid: results.signatures === "PASS" && overall !== "FAIL",
    blockchainAnchored: anchor === "PASS",
    blockchainTxHash: document.anchor.inclusion?.txHash ?? null,
    verifiedAt: new Date().toISOString(),
    signers: signers.filter(({ signedAt }) => signedAt).map(view),
    complete: results.completion === "PASS",
    verdict: overall === "PASS" ? "VALID" : overall === "FAIL" ? "INVALID" : "UNKNOWN",
    anchoredAt: anchoredAt ?? null,
    checks,
  };
});
