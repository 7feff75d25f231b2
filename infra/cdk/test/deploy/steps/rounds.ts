import assert from "node:assert/strict";
import { token } from "../client.js";
import { eventually } from "../sandbox.js";
import type { Scene } from "./scene.js";

export async function holdARound({ api, company, stack, sandbox, ana }: Scene) {
  const { at } = await company.document("Policy", { kind: "ACKNOWLEDGEMENT" });
  const sheet = { at, body: "name,email\nIvo,ivo@example.com\n" };
  assert.equal((await api.call("import_members", sheet)).added, 1);
  const { rows } = await api.call("read_signatories", { ...sheet, query: { list: "readers" } });
  await api.call("expect_readers", { at, body: { userIds: [rows[0].userId, ana.userId] } });

  const bearer = token("ana");
  await api.call("acknowledge", { at, bearer });
  const { seq } = await api.call("own_acknowledgement", { at, bearer });
  await stack.dropReceipt(at, seq);
  assert.ok((await api.call("own_acknowledgement", { at, bearer })).receipt);
  assert.equal((await api.call("list_acknowledgements", { at })).length, 2);
  assert.match(String(await company.download("evidence", "export_acknowledgements", at)), /Ivo/);
  await api.call("close_round", { at });
  await eventually(
    "the anchor",
    async () => (await api.call("get_document", { at })).status === "CLOSED",
  );

  // Whoever reads the whole round waits for a late receipt, and asks for that event alone.
  const late = await stack.dropReceipt(at, seq);
  await late.announce();
  assert.equal((await api.call("verify_document", { at })).verdict, "UNKNOWN");
  const sealing = api.answer("get_sealed", { at });
  await eventually("the sealer to wait", async () =>
    sandbox.recorder.needs.get("sealer")?.some(({ action }) => action === "dynamodb:BatchGetItem"),
  );
  await late.deliver();
  await sealing;
  assert.equal((await api.call("verify_document", { at })).verdict, "VALID");
}
