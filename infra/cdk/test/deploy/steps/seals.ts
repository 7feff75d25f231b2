import assert from "node:assert/strict";
import { createHash, randomBytes, X509Certificate } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { PDF, PDF_HASH } from "../company.js";
import { eventually } from "../sandbox.js";
import type { Scene } from "./scene.js";
import { signStruct } from "./wallets.js";

export async function getTheSealedCopy({ api, company, stack, sandbox, deed }: Scene) {
  const [sealed, file] = [await company.sealed(deed), join(sandbox.folder, "sealed.pdf")];
  assert.deepEqual(sealed.subarray(0, PDF.length), PDF);
  writeFileSync(file, sealed);
  assert.equal((await stack.rubrica("verify", file, ...stack.pins())).verdict, "VALID");

  const { raw } = new X509Certificate(await api.call("ca_certificate"));
  const fingerprint = createHash("sha256").update(raw).digest("hex");
  assert.equal(String(await api.call("ca_fingerprint")).trim(), fingerprint);
  await api.call("ca_trust_file");
  await api.call("ca_revocations");

  const stamped = async () => (await api.answer("get_ots_proof", { at: deed })).status === 200;
  await eventually("the calendar's proof", stamped);
  assert.match(String(await api.call("get_ots_proof", { at: deed })), /OpenTimestamps/);
}

export async function sealADigest({ api, company, stack, ana }: Scene) {
  const { at: document } = await company.document("Kept at home");
  const [at] = await company.ask(document, ana);
  await company.sign(at, ana);
  const [bearer, { domain }] = [await company.linkToken(at), await api.call("health")];
  const { documentId } = at;
  const newHash = () => `0x${randomBytes(32).toString("hex")}`;

  await stack.dropReceipt(document, 1);
  const seal = async (operation: string) => {
    const byteRangeDigest = newHash();
    const type = "PdfSeal(string documentId,bytes32 byteRangeDigest)";
    const signature = await signStruct(ana.wallet, domain, type, { documentId, byteRangeDigest });
    return api.call(operation, { at, bearer, body: { byteRangeDigest, signature } });
  };
  await seal("seal_digest");
  const { auditHead } = await seal("platform_seal");

  const finalHash = newHash();
  const signature = await signStruct(
    ana.wallet,
    domain,
    "FinalFile(bytes32 documentHash,string documentId,bytes32 finalHash,bytes32 auditHead)",
    { documentHash: `0x${PDF_HASH}`, documentId, finalHash, auditHead: `0x${auditHead.hash}` },
  );
  await api.call("finalize", { at, bearer, body: { finalHash, auditHead, signature } });
  await company.completed(document);
}
