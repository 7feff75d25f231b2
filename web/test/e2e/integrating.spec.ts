import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer, type IncomingHttpHeaders } from "node:http";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { button, confirm, expect, expectAccessible, PHONE, signIn, test } from "./support/test";

type Received = { headers: IncomingHttpHeaders; body: string };

function signatureOf({ headers, body }: Received, secret: string) {
  const mac = createHmac("sha256", Buffer.from(secret.replace("whsec_", ""), "base64"));
  return `v1,${mac.update(`${headers["webhook-id"]}.${headers["webhook-timestamp"]}.${body}`).digest("base64")}`;
}

test.use({ viewport: PHONE });

test("a webhook is added, fails, gets a new secret, is delivered again, and is turned off and deleted", async ({
  page,
  company,
}) => {
  const received: Received[] = [];
  const server = createServer(async (request, response) => {
    received.push({ headers: request.headers, body: await text(request) });
    response.writeHead(received.length === 1 ? 500 : 204, { connection: "close" }).end();
  }).unref();
  await once(server.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/hook`;
  const [dialog, secret, tab] = [
    page.getByRole("dialog"),
    page.getByText(/^whsec_/),
    page.getByRole("link", { name: "Webhooks" }),
  ];

  await signIn(page, company.adminEmail, company.url);
  await tab.click();
  await button(page, "Add a webhook").click();
  await dialog.getByLabel("Address").fill(url);
  await dialog.getByLabel("Every event").uncheck();
  await button(page, "Save").click();
  await expect(dialog.getByRole("alert")).toContainText("events");
  await dialog.getByLabel("Document created").check();
  await expectAccessible(page);
  await button(page, "Save").click();
  const first = await secret.innerText();
  await confirm(page, `Edit: ${url}`, "Save", { "Description (optional)": "ERP" });

  await company.send([]);
  await page.getByRole("link", { name: "Deliveries: ERP" }).click();
  await page.getByText("1 attempt").click();
  await expect(page.getByText("HTTP 500")).toBeVisible();
  await expectAccessible(page);
  expect(received[0]?.headers["webhook-signature"]).toBe(signatureOf(received[0] as Received, first));

  await tab.click();
  await button(page, "Replace the secret: ERP").click();
  await expect(secret).toHaveCount(0);
  await dialog.getByLabel("End the former secret now").check();
  await button(page, "Replace the secret").click();
  const second = await secret.innerText();
  await expect(dialog).toBeHidden();
  await expectAccessible(page);
  await page.getByRole("link", { name: "Deliveries: ERP" }).click();
  await button(page, "Deliver again: Document created").click();
  await expect(page.getByText("Delivered", { exact: true })).toBeVisible();
  const last = received.at(-1) as Received;
  expect(last.headers["webhook-signature"]).toBe(signatureOf(last, second));

  await tab.click();
  await confirm(page, "Turn off: ERP", "Turn off");
  expect(await company.api.webhooks.list(company.path)).toMatchObject([
    { url, description: "ERP", enabled: false, events: ["DOCUMENT_CREATED"] },
  ]);
  await confirm(page, "Delete: ERP", "Delete");
  await expect(page.getByText("No webhooks yet")).toBeVisible();
  server.close();
});

test("the API reference lists every route, is searched, and links to one", async ({ page, request }) => {
  const { paths } = await (await request.get("/api/v1/openapi.json")).json();
  const count = Object.values<object>(paths).flatMap(Object.keys).length;
  await page.goto("/");
  await page.getByRole("link", { name: "API reference" }).click();
  await expect(page.getByText(`${count} routes`)).toBeVisible();
  await expect(page.getByRole("heading", { name: "Asking for signatures" })).toBeVisible();
  await page.locator("summary").evaluateAll((all) => all.map((summary) => (summary as HTMLElement).click()));
  await expect(page.getByRole("link", { name: "Link to this route" })).toHaveCount(count);

  await page.getByLabel("Search the routes").fill("post ROTATE");
  await expect(page.getByText("1 route", { exact: true })).toBeVisible();
  await page.getByRole("link", { name: "Link to this route" }).click();
  await page.reload();
  const route = page.locator("#rotate_webhook_secret");
  await expect(route).toBeInViewport();
  for (const part of [
    "webhookId path · string (uuid) · required",
    "atOnce boolean | null",
    "Answer 200",
    "formerSecretExpiresAt",
  ]) {
    await expect(route).toContainText(part);
  }
  await expectAccessible(page);
});
