// Stands in, on loopback, for Turnstile, an OpenTimestamps calendar and a webhook's receiver.

import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import type { Json } from "../../lib/template.js";

export const TURNSTILE_SECRET = "turnstile-secret";

const PENDING_ATTESTATION = Buffer.from("0083dfe30d2ef90c8e", "hex");

export class Outside {
  url = "";
  /** The bodies that `/hook` was sent. */
  readonly deliveries: Json[] = [];
  private readonly server = createServer(async (call, reply) => {
    reply.end(this.answer(call.url, await text(call)));
  });

  async listen() {
    await once(this.server.listen(0, "127.0.0.1"), "listening");
    this.url = `http://127.0.0.1:${(this.server.address() as AddressInfo).port}`;
  }

  close() {
    this.server.close().closeAllConnections();
  }

  private answer(path: string | undefined, body: string): string | Buffer {
    if (path === "/turnstile") {
      return JSON.stringify({ success: JSON.parse(body).secret === TURNSTILE_SECRET });
    }
    if (path === "/digest") {
      const lengths = Buffer.of(this.url.length + 1, this.url.length);
      return Buffer.concat([PENDING_ATTESTATION, lengths, Buffer.from(this.url)]);
    }
    if (path === "/hook") this.deliveries.push(JSON.parse(body));
    return "";
  }
}
