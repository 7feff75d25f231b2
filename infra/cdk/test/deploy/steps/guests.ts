import assert from "node:assert/strict";
import { Browser } from "../browser.js";
import { PDF_HASH } from "../company.js";
import { eventually } from "../sandbox.js";
import type { Scene } from "./scene.js";

export async function signByMail({ api, company, stack }: Scene) {
  const { at: document } = await company.document("By mail");
  // The certificate needs the release's fonts for this name.
  const signers = [{ method: "EMAIL", name: "山田", email: "yamada@example.com", role: "WITNESS" }];
  const asked = await api.call("request_signers", { at: document, body: { signers } });
  const at = { ...document, signerId: asked.signers[0].id };
  const [browser, bearer] = [new Browser(api), await company.linkToken(at)];
  await api.call("bind_session", { at, bearer, body: { publicKey: browser.publicKey } });

  const signed = browser.session(at, bearer);
  await signed("send_code", "code.send");
  const code = await eventually("the code", async () => {
    const theirs = (await stack.aws.mails()).filter(({ To }) => `${To}`.includes(signers[0].email));
    return theirs.at(-1)?.BodyText.match(/\b\d{3} ?\d{3}\b/)?.[0];
  });
  await signed("verify_code", "code.verify", { code });
  const payload = await signed("get_payload", "payload");
  await stack.dropReceipt(document, 1);
  const signature = browser.signatureOf(payload);
  const { receipt } = await signed("sign_payload", "sign", {
    payload,
    signature,
    consentAccepted: true,
  });
  assert.ok(receipt.events[0].receipt);
  await api.call("get_receipt", { at });

  const options = await signed("passkey_options", "passkey.options");
  const credential = browser.passkey(options, stack.outputs.WebUrl);
  await signed("enrol_passkey", "passkey.enrol", { credential });

  await company.completed(document);
  assert.match(String(await company.sealed(document)), /^%PDF/);
}

export async function takeAnEnvelope({ api }: Scene) {
  const { id: envelopeId } = await api.call("create_envelope", {
    body: { documentHash: PDF_HASH },
  });
  const [at, { publicKey }] = [{ envelopeId }, new Browser(api)];
  const body = { name: "Bia", email: "bia@example.com", publicKey };
  assert.equal((await api.answer("take_envelope", { at, body })).status, 403);
  const taken = await api.call("take_envelope", {
    at,
    body: { ...body, turnstileToken: "solved" },
  });
  assert.equal((await api.call("get_envelope", { at })).documentId, taken.documentId);
}
