// Calls a function as API Gateway would.

import { randomUUID } from "node:crypto";

export interface Invokable {
  invoke(event: unknown): Promise<unknown>;
}

export interface Request {
  method: "GET" | "POST" | "PUT";
  path: string;
  token: string;
  /** Text is sent as CSV, and anything else as JSON. */
  body?: unknown;
}

export class Refused extends Error {}

function eventFor({ method, path, token, body }: Request) {
  const [rawPath, rawQueryString = ""] = path.split("?");
  const userAgent = "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0";
  const [contentType, text] =
    typeof body === "string" ? ["text/csv", body] : ["application/json", JSON.stringify(body)];
  return {
    version: "2.0",
    routeKey: "$default",
    rawPath,
    rawQueryString,
    headers: { authorization: `Bearer ${token}`, "content-type": contentType, "user-agent": userAgent },
    requestContext: {
      http: { method, path: rawPath, protocol: "HTTP/1.1", sourceIp: "203.0.113.7", userAgent },
      requestId: randomUUID(),
      routeKey: "$default",
      stage: "$default",
      timeEpoch: Date.now(),
    },
    body: text,
    isBase64Encoded: false,
  };
}

/** The `data` of a successful answer. Any other is thrown. */
export async function call<T>(target: Invokable, request: Request): Promise<T> {
  const { statusCode, body } = (await target.invoke(eventFor(request))) as { statusCode: number; body: string };
  if (statusCode >= 300) throw new Refused(`${request.method} ${request.path} answered ${statusCode}: ${body}`);
  return JSON.parse(body).data;
}
