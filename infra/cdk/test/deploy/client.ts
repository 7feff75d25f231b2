// Reaches the deployed API and pages as a browser would, and stands in for Privy.

import assert from "node:assert/strict";
import { generateKeyPairSync, sign } from "node:crypto";
import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { buffer } from "node:stream/consumers";
import type { Json } from "../../lib/template.js";
import { operations } from "../../scripts/repository.js";

export const APP_ID = "test-app";
export const OPERATOR = "did:privy:operator";

const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
export const PUBLIC_KEY = publicKey.export({ type: "spki", format: "der" }).toString("base64");

export function token(sub: string, more = {}): string {
  const iat = Math.floor(Date.now() / 1000);
  const claims = { iss: "privy.io", aud: APP_ID, sub, iat, exp: iat + 3600, ...more };
  const text = [{ alg: "ES256", typ: "JWT" }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
    .join(".");
  const signature = sign("sha256", Buffer.from(text), {
    key: privateKey,
    dsaEncoding: "ieee-p1363",
  });
  return `${text}.${signature.toString("base64url")}`;
}

interface Sent {
  method?: string;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

/** The emulator tells gateways and distributions apart by host name, and no resolver knows those. */
export async function send(port: string, address: string, { method, headers, body }: Sent = {}) {
  // Not `new URL`, which refuses a host such as id.execute-api.127.0.0.1.
  const [, scheme, host, path] = address.match(/^(\w+):\/\/([^/]+)(.*)/) ?? assert.fail(address);
  const target = { host: "127.0.0.1", port, path, agent: false };
  const call = request({
    ...target,
    method,
    headers: { host, "x-forwarded-proto": scheme, ...headers },
  }).end(body);
  const [answer] = (await once(call, "response")) as [IncomingMessage];
  return { status: answer.statusCode, headers: answer.headers, body: await buffer(answer) };
}

/** Follows a presigned URL in the name of the function that signed it, whose rights it uses. */
export function presigned(signer: string, url: string, sent: Sent = {}) {
  const headers = { ...sent.headers, "user-agent": `app/${signer}` };
  return send(new URL(url).port, url, { ...sent, headers });
}

interface Call {
  /** The path's parameters. Any other is left out. */
  at?: Record<string, string>;
  query?: Record<string, string>;
  /** Text is sent as CSV. */
  body?: Json;
  bearer?: string;
  headers?: Record<string, string>;
}

export class Api {
  /** The operations that have not yet succeeded. */
  readonly untried = new Set(operations().map((operation) => operation.id));
  private readonly operations = new Map(operations().map((it) => [it.id, it]));

  constructor(
    private readonly port: string,
    private readonly url: string,
    private readonly bearer: string,
  ) {}

  async answer(
    id: string,
    { at = {}, query, body, bearer = this.bearer, headers: more }: Call = {},
  ) {
    const { method, path } = this.operations.get(id) ?? assert.fail(`There is no operation ${id}`);
    const filled = path.replace(/\{(\w+)\}/g, (_, name) => at[name]);
    const address = `${this.url}${filled}?${new URLSearchParams(query)}`;
    const [type, text] =
      typeof body === "string" ? ["text/csv", body] : ["application/json", JSON.stringify(body)];
    const headers = { authorization: `Bearer ${bearer}`, "content-type": type, ...more };
    const answer = await send(this.port, address, { method, headers, body: text });
    const isJson = answer.headers["content-type"]?.startsWith("application/json");
    return {
      status: answer.status ?? 0,
      body: isJson ? JSON.parse(`${answer.body}`) : answer.body,
    };
  }

  /** The `data` of an answer that has to be a success, or the bytes of a file. */
  async call(id: string, call: Call = {}): Promise<Json> {
    const { status, body } = await this.answer(id, call);
    assert.ok(status < 300, `${id} answered ${status}: ${JSON.stringify(body)}`);
    this.untried.delete(id);
    return body.data ?? body;
  }
}
