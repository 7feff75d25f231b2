import type { AuditEvent, Evidence } from "../evidence";
import { hashOf, hashWithout } from "../hash";
import { type History, signedParties } from "../history/state";
import { type Key, signerOf } from "../keys";
import { type Finding, fail, pass } from "../report";

export async function checkManifest(
  evidence: Evidence,
  history: History | undefined,
): Promise<Finding & { signers: Key[] }> {
  const { manifest, keys } = evidence;
  const signer = await signerOf(manifest, `rubrica-manifest/1:${hashWithout(manifest.source, "signature")}`, keys);
  if (!signer) return { ...fail("its signature is false"), signers: [] };
  if (manifest.contentHash !== hashWithout(evidence.source, "manifest")) {
    return { ...fail("the file was changed after it was issued"), signers: [] };
  }
  return { ...checkClaims(evidence, history), signers: [signer] };
}

function checkClaims({ manifest, events, summary }: Evidence, history: History | undefined): Finding {
  if (hashOf(manifest.withheld) !== hashOf(events.flatMap(withheldFrom))) {
    return fail("it lists other values than those that are withheld");
  }
  if (history && !says(summary, summaryOf(history))) {
    return fail("the summary does not agree with the events");
  }
  return pass(`issued at ${manifest.issuedAt}, with ${manifest.withheld.length} values withheld`);
}

/** Whether `found` has all that `expected` does. Members that a later release adds are passed over. */
function says(found: unknown, expected: unknown): boolean {
  if (typeof expected !== "object" || expected === null) return found === expected;
  if (typeof found !== "object" || found === null || Array.isArray(found) !== Array.isArray(expected)) return false;
  if (Array.isArray(expected) && (found as unknown[]).length !== expected.length) return false;
  return Object.entries(expected).every(([name, value]) => says((found as Record<string, unknown>)[name], value));
}

function withheldFrom({ seq, commitments, personal }: AuditEvent): string[] {
  const names = [...commitments.keys()].filter((name) => !personal.has(name));
  return names.sort().map((name) => `${seq}:${name}`);
}

function summaryOf(history: History) {
  const round = history.kind === "ACKNOWLEDGEMENT";
  return {
    documentId: history.documentId,
    documentHash: history.documentHash,
    domain: history.domain,
    signatures: (round ? [] : signedParties(history)).map((party) => ({
      signerId: party.id,
      name: party.name,
      role: party.role,
      walletAddress: party.walletAddress,
      walletBinding: party.walletBinding,
      signedAt: party.at,
      proof: party.proof.source,
    })),
    anchor: history.anchor?.source ?? null,
    ...(round && { acknowledgements: history.signatures }),
  };
}
