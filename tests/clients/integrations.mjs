import { Client, StreamableHTTPClientTransport } from "@modelcontextprotocol/client";
import { Webhook, WebhookVerificationError } from "standardwebhooks";

/** Whether the Standard Webhooks library accepts a delivery. */
export function verifyWebhook({ secret, headers, body }) {
  try {
    new Webhook(secret).verify(body, headers);
    return true;
  } catch (error) {
    if (error instanceof WebhookVerificationError) return false;
    throw error;
  }
}

/** Connects with the official client, and calls `tool`, or lists the tools. */
export async function mcp({ url, key, tool, input }) {
  const client = new Client({ name: "rubrica-tests", version: "1" });
  const troubles = [];
  client.onerror = (error) => troubles.push(error.message);
  const requestInit = { headers: { authorization: `Bearer ${key}` } };
  await client.connect(new StreamableHTTPClientTransport(new URL(url), { requestInit }));
  const answer = await (tool
    ? client.callTool({ name: tool, arguments: input })
    : client.listTools());
  if (troubles.length > 0) throw new Error(troubles.join("; "));
  await client.close();
  return answer;
}
