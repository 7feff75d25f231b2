import { randomUUID } from "node:crypto";
import { vi } from "vitest";
import { client, downloadEvidence } from "./company";
import { type Authenticator, BrowserKey } from "./devices";
import { DOCUMENT } from "./events";
import { type Json, sha256 } from "./files";
import type { Stack } from "./stack";

const LINK = /http\S+\/sign\/\S+/;

/** What `pattern` finds in the newest mail to `email` that `also` holds for. */
function mailed(stack: Stack, email: string, pattern: RegExp, also: (mail: Json) => boolean) {
  const find = async () => {
    const mails: Json[] = await client(stack)("GET", `/dev/mail?to=${email}`);
    return mails.flatMap((mail) => (also(mail) && mail.text.match(pattern)?.[0]) || []).at(-1) as string;
  };
  return vi.waitUntil(find, { timeout: 30_000, interval: 100 });
}

/** A signer without a wallet, in a browser that has opened their link. */
async function open(stack: Stack, path: string, email: string, link: string, key = new BrowserKey()) {
  const token = link.slice(link.indexOf("rbl_"));
  const request = path.split("/").at(-1);
  const call = (action: string, method: string, route: string, body?: object) => {
    const [nonce, timestamp] = [randomUUID(), new Date().toISOString()];
    const bodyHash = sha256(body ? JSON.stringify(body) : "").slice(2);
    const signature = key.sign({ action, request, nonce, timestamp, bodyHash });
    const headers = { "x-session-nonce": nonce, "x-session-timestamp": timestamp, "x-session-signature": signature };
    return client(stack, token, headers)(method, `${path}/${route}`, body);
  };
  const { rpId } = await client(stack, token)("POST", `${path}/session`, { publicKey: key.jwk });
  const site = { rpId, origin: `http://${rpId}:${new URL(stack.url).port}` };
  const send = (payload: Json, passkey?: object) =>
    call("sign", "POST", "sign-payload", { payload, signature: key.sign(payload), consentAccepted: true, passkey });

  return {
    /** Gives the way to sign, so that others can do so in between. */
    async typeCode() {
      await call("code.send", "POST", "code", {});
      const code = await mailed(stack, email, /\b\d{3} ?\d{3}\b/, ({ text }) => !LINK.test(text));
      await call("code.verify", "POST", "code/verify", { code });
      const payload = await call("payload", "GET", "payload");
      return () => send(payload);
    },
    async enrol(device: Authenticator) {
      const { challenge } = await call("passkey.options", "POST", "passkeys/options", {});
      await call("passkey.enrol", "POST", "passkeys", { credential: device.create(challenge, site) });
    },
    async signWith(device: Authenticator) {
      const payload = await call("payload", "GET", "payload?identity=PASSKEY");
      return send(payload, { id: device.id, response: device.get(payload, site) });
    },
    anchoredEvidence: () => downloadEvidence(client(stack, token), path.replace(/\/signers\/.*/, ""), true),
  };
}

export function linkMailedTo(stack: Stack, path: string, email: string) {
  const documentId = `${/documents\/([^/]+)/.exec(path)?.[1]}`;
  return mailed(stack, email, LINK, ({ text }) => text.includes(documentId));
}

export async function invitedGuest(stack: Stack, path: string, email: string) {
  return open(stack, path, email, await linkMailedTo(stack, path, email));
}

export async function selfServiceGuest(stack: Stack, name: string) {
  const [api, key, email] = [client(stack), new BrowserKey(), `${name}@example.com`];
  const { id } = await api("POST", "/api/v1/envelopes", { documentHash: sha256(DOCUMENT) });
  const taken = await api("POST", `/api/v1/envelopes/${id}/session`, { name, email, publicKey: key.jwk });
  const path = `/api/v1/companies/${taken.companyId}/documents/${taken.documentId}/signers/${taken.signerId}`;
  return open(stack, path, email, taken.link, key);
}
