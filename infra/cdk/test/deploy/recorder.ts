// A proxy between the functions and the emulator, which notes the rights that each call needs.

import { once } from "node:events";
import { createServer, type IncomingMessage, request } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { Json } from "../../lib/template.js";

/** What IAM would be asked. `resource` is the end of an ARN, after the account. */
export interface Need {
  action: string;
  resource: string;
  context?: Record<string, string[]>;
}

export const arnEnd = (arn: string) => arn.split(":").slice(5).join(":") || arn;

export class Recorder {
  /** By the app id in the caller's User-Agent. */
  readonly needs = new Map<string, Need[]>();
  private readonly server = createServer();

  async listen(emulatorPort: number): Promise<string> {
    this.server.on("request", async (call, reply) => {
      const body = await buffer(call).catch(() => undefined);
      if (!body) return;
      const { method, url: path, headers } = call;
      const target = { host: "127.0.0.1", port: emulatorPort, method, path, headers, agent: false };
      const onward = request(target, (answer) => {
        const caller = `${headers["x-amz-user-agent"]} ${headers["user-agent"]}`;
        const name = caller.match(/app[/#]([\w-]+)/)?.[1] ?? "unknown";
        const needs = needsOf(call, body, answer.statusCode);
        this.needs.set(name, [...(this.needs.get(name) ?? []), ...needs]);
        answer.pipe(reply.writeHead(answer.statusCode ?? 502, answer.headers));
      });
      onward.on("error", () => reply.destroy()).end(body);
    });
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    return `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  saw(name: string, action: string, arn?: string): boolean {
    const fits = (need: Need) => need.action === action && (!arn || need.resource === arnEnd(arn));
    return this.needs.get(name)?.some(fits) ?? false;
  }

  close() {
    this.server.close().closeAllConnections();
  }
}

function needsOf(call: IncomingMessage, body: Buffer, status?: number): Need[] {
  const url = new URL(call.url ?? "", "http://127.0.0.1");
  const credential = call.headers.authorization ?? url.searchParams.get("X-Amz-Credential");
  const service = credential?.match(/\/([\w-]+)\/aws4_request/)?.[1];
  const operation = String(call.headers["x-amz-target"]).split(".")[1];
  if (service === "s3") return s3(call.method, url, status);
  const input = JSON.parse(body.toString() || "{}");
  if (service === "dynamodb") return dynamodb(operation, input);
  if (service === "kms") return [{ action: `kms:${operation}`, resource: arnEnd(input.KeyId) }];
  if (service === "sqs") {
    return [{ action: `sqs:${operation}`, resource: input.QueueUrl.split("/").at(-1) }];
  }
  if (url.pathname === "/v2/email/outbound-emails") {
    const from = input.FromEmailAddress.replace(/.*<|>/g, "");
    return [`identity/${from}`, `configuration-set/${input.ConfigurationSetName}`].map(
      (resource) => ({ action: "ses:SendEmail", resource, context: { "ses:FromAddress": [from] } }),
    );
  }
  // No policy allows this, so a call that is not understood here fails the test.
  return [{ action: `${service}:${operation ?? call.method}`, resource: url.pathname }];
}

function dynamodb(operation: string, input: Json): Need[] {
  if (operation === "TransactWriteItems") {
    const parts = input.TransactItems.flatMap(Object.entries);
    return parts.flatMap(([kind, part]: Json) => dynamodb(`${kind}Item`, part));
  }
  if (operation === "BatchGetItem" && input.RequestItems) {
    return Object.entries<Json>(input.RequestItems).flatMap(([TableName, { Keys }]) =>
      Keys.flatMap((Key: Json) => dynamodb(operation, { TableName, Key })),
    );
  }
  const operand = input.KeyConditionExpression?.match(/= (:\w+)/)[1];
  const partition = (input.Key ?? input.Item)?.pk ?? input.ExpressionAttributeValues?.[operand];
  const resource = `table/${input.TableName}${input.IndexName ? `/index/${input.IndexName}` : ""}`;
  const context = { "dynamodb:LeadingKeys": [partition?.S] };
  return [{ action: `dynamodb:${operation}`, resource, context }];
}

function s3(method: string | undefined, { pathname, searchParams }: URL, status?: number): Need[] {
  const resource = decodeURIComponent(pathname).replace(/^\/|\/$/g, "");
  const [bucket] = resource.split("/");
  if (resource === bucket) {
    const action = searchParams.has("versions") ? "s3:ListBucketVersions" : "s3:ListBucket";
    return [{ action, resource, context: { "s3:prefix": searchParams.getAll("prefix") } }];
  }
  const verb = { GET: "Get", HEAD: "Get", PUT: "Put", DELETE: "Delete" }[method ?? ""];
  const action = `s3:${verb}Object${searchParams.has("versionId") ? "Version" : ""}`;
  // S3 admits that an object is missing only to those who may list the bucket.
  const listing = status === 404 ? [{ action: "s3:ListBucket", resource: bucket }] : [];
  return [{ action, resource }, ...listing];
}
