import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { buffer } from "node:stream/consumers";
import type { Vendor } from "./pki";

/** The vendor's time-stamp authority, and an OpenTimestamps calendar that promises a block. */
export async function startNotaries(vendor: Vendor) {
  const server = createServer(async (request, response) => {
    const body = await buffer(request);
    const pending = Buffer.from([...Buffer.from("0083dfe30d2ef90c8e", "hex"), url.length + 1, url.length]);
    if (request.url === "/tsa") response.end(vendor.reply(body));
    else if (request.url === "/digest") response.end(Buffer.concat([pending, Buffer.from(url)]));
    else response.writeHead(404).end();
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { url, settings: { RUBRICA_TSA_URL: `${url}/tsa`, RUBRICA_OTS_CALENDARS: url }, stop: () => server.close() };
}
