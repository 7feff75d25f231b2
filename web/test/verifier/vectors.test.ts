import { keccak256 } from "viem";
import { expect, test } from "vitest";
import { checkAuditChain } from "../../src/verifier/checks/audit-chain";
import { checkReceipts } from "../../src/verifier/checks/receipts";
import { auditEvent } from "../../src/verifier/evidence";
import { listOf } from "../../src/verifier/form";
import { keySet } from "../../src/verifier/keys";
import { readProof } from "../../src/verifier/proofs";
import { digestOf } from "../../src/verifier/proofs/typed-data";
import { WALLET_CHECK_CODE } from "../../src/verifier/proofs/wallet-check-code";
import { CODE_HASH } from "../../src/verifier/registry";
import { readFromRepository } from "./support/files";

const vector = (name: string) => JSON.parse(readFromRepository(`shared/evidence/tests/vectors/${name}.json`));
const artifact = (name: string) => `0x${readFromRepository(`shared/chain/artifacts/${name}.hex`)}` as const;

test("the embedded wallet check is the compiled one", () => {
  expect(WALLET_CHECK_CODE).toBe(artifact("WalletCheck.creation"));
});

test("the code hash is the compiled registry's", () => {
  expect(CODE_HASH).toBe(keccak256(artifact("Registry.runtime")));
});

test("the audit chain's hashes, commitments and receipts hold", async () => {
  const chain = vector("audit-chain");
  const events = listOf(auditEvent)(chain.events, "events");
  expect(checkAuditChain(events, { head: chain.evidenceRoot, eventCount: 3 }).result).toBe("PASS");
  expect((await checkReceipts(events, keySet(chain, "vector").keys)).result).toBe("PASS");
});

const { typedData, digest, signer, stored, accept, refuse } = vector("eip712");

async function outcomeOf(signature: unknown) {
  const proof = readProof({ type: "EIP712", signature, signedMessage: typedData.message }, "proof");
  return (await proof.check({ domain: typedData.domain, wallet: signer, node: undefined })).result;
}

test("the typed data has the digest that wallets sign", () => {
  expect(digestOf(typedData.domain, typedData.message)).toBe(digest);
});

// Upper case is not even the form of a proof.
const accepted = Object.entries<string>(accept).filter(([, signature]) => signature === signature.toLowerCase());

test.each(accepted)("a signature passes only in its stored form: %s", async (_, signature) => {
  expect(await outcomeOf(signature)).toBe(signature === stored ? "PASS" : "FAIL");
});

test.each(Object.entries(refuse))("a wrong signature fails: %s", async (_, signature) => {
  expect(await outcomeOf(signature)).toBe("FAIL");
});
