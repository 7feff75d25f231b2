import { checkAnchor } from "./checks/anchor";
import { checkAuditChain } from "./checks/audit-chain";
import { checkCustody } from "./checks/custody";
import { checkCompletion, checkFile } from "./checks/document";
import { checkIssuer } from "./checks/issuer";
import { checkManifest } from "./checks/manifest";
import { checkReceipts } from "./checks/receipts";
import { checkSignatures } from "./checks/signatures";
import { describeDocument } from "./describe";
import type { Evidence } from "./evidence";
import { replay } from "./history";
import type { Settings } from "./input";
import { ChainNode } from "./node";
import { CHECK_NAMES, type Check, type Finding, type Report, unknown, verdictOf } from "./report";

export async function verifyFile(evidence: Evidence, { documentHash, rpcUrl, pins }: Settings): Promise<Report> {
  const auditChain = checkAuditChain(evidence.events, evidence.manifest);
  const replayed = auditChain.result === "PASS" ? replay(evidence.events) : undefined;
  const history = replayed?.history;
  const node = history && rpcUrl ? new ChainNode(rpcUrl, history.domain.chainId) : undefined;
  const receipts = await checkReceipts(evidence.events, evidence.keys);
  const signatures = history && (await checkSignatures(history, node, receipts.holds));
  const anchoring = history && (await checkAnchor(history, node));
  const manifest = await checkManifest(evidence, history);

  const found: Record<(typeof CHECK_NAMES)[number], Finding | undefined> = {
    auditChain,
    history: replayed?.finding,
    file: checkFile(history, documentHash),
    signatures: signatures?.finding,
    completion: history && checkCompletion(history),
    receipts,
    manifest,
    issuer: await checkIssuer([...receipts.signers, ...manifest.signers], pins, node, history?.anchor?.blockNumber),
    registry: anchoring?.registry,
    anchor: anchoring?.anchor,
  };
  const checks = CHECK_NAMES.map((name): Check => {
    const { result, detail } = found[name] ?? unknown("the events could not be followed");
    return { name, result, detail };
  });

  const disowned = [found.receipts, found.manifest, found.issuer].some((one) => one?.result === "FAIL");
  if (!history || !signatures || disowned) return { verdict: verdictOf(checks), checks, document: null };

  const custody = node && (await checkCustody(history, node, evidence.contracts));
  if (custody?.doubt) checks.push({ name: "custody", ...custody.doubt });
  const document = describeDocument(history, signatures.bySigner, anchoring?.anchor.at, custody?.standings);
  return { verdict: verdictOf(checks), checks, document };
}
