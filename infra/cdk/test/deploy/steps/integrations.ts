import assert from "node:assert/strict";
import type { Json } from "../../../lib/template.js";
import { presigned } from "../client.js";
import { PDF_HASH, type Place } from "../company.js";
import { eventually } from "../sandbox.js";
import type { Scene } from "./scene.js";

/** Gives the webhook's place. It stays subscribed. */
export async function deliverAWebhook({ api, company, outside }: Scene): Promise<Place> {
  const { companyId } = company;
  const body = { url: `${outside.url}/hook`, events: ["DOCUMENT_CREATED"] };
  const { id: webhookId } = await api.call("create_webhook", { at: { companyId }, body });
  const at = { companyId, webhookId };
  await api.call("put_webhook", { at, body: { ...body, description: "CRM" } });
  await api.call("rotate_webhook_secret", { at, body: {} });
  assert.equal((await api.call("list_webhooks", { at })).length, 1);

  const { documentId } = (await company.document("Announced")).at;
  const { id: deliveryId } = await eventually("the delivery", async () =>
    (await api.call("list_deliveries", { at })).find(
      (it: Json) => it.documentId === documentId && it.status === "DELIVERED",
    ),
  );
  await api.call("redeliver", { at: { ...at, deliveryId } });
  const received = () => outside.deliveries.filter(({ data }) => data.documentId === documentId);
  await eventually("the second delivery", () => received().length === 2);
  return at;
}

/** Calls MCP tools with a new API key. */
export async function agent({ api, company: { companyId } }: Scene) {
  const named = { name: "Agent", role: "LEGAL" };
  const { key: bearer } = await api.call("create_api_key", { at: { companyId }, body: named });
  return async (name: string, given = {}): Promise<Json> => {
    const body = {
      jsonrpc: "2.0",
      id: 1,
      method: "tools/call",
      params: { name, arguments: given },
    };
    const headers = { accept: "application/json, text/event-stream" };
    const { result } = await api.call("mcp", { bearer, body, headers });
    assert.equal(result?.structuredContent.success, true, `${name}: ${JSON.stringify(result)}`);
    return result.structuredContent.data;
  };
}

export async function useEveryTool(scene: Scene) {
  const [tool, { api, ana, deed }] = [await agent(scene), scene];
  const signers = [{ userId: ana.userId, walletAddress: ana.wallet.address, role: "DIRECTOR" }];
  const request = { title: "From an agent", documentHash: PDF_HASH, signers };
  const { documentId } = await tool("create_signing_request", request);
  const witness = { method: "EMAIL", name: "Téo", email: "teo@example.com", role: "WITNESS" };
  await tool("add_signers", { documentId, signers: [witness] });
  await tool("list_signatories");
  await tool("list_documents");
  await tool("list_documents", { status: "CANCELLED" });
  await tool("look_up_hash", { documentHash: PDF_HASH });

  const ofDeed = { documentId: deed.documentId };
  for (const name of ["get_status", "get_time_stamp_proof", "check_audit_chain"]) {
    await tool(name, ofDeed);
  }
  assert.equal((await tool("verify_document", ofDeed)).verdict, "VALID");
  const { downloadUrl } = await tool("get_evidence", ofDeed);
  assert.equal((await presigned("mcp", downloadUrl)).status, 200);

  // The protocol's way to say that the server has no stream.
  assert.equal((await api.answer("mcp_stream")).status, 405);
  api.untried.delete("mcp_stream");
}
