import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { json } from "node:stream/consumers";
import { type Page, test as unguarded } from "@playwright/test";
import { createRubrica } from "../../src/client";
import { askForCode, codesFor, newAddress, signWithCode, verifyDownload } from "./support/guest";
import { runStack } from "./support/stack";
import { button, confirm, expect, expectAccessible, heading, PHONE, test } from "./support/test";
import { OTHER_PDF, PDF, sha256 } from "./support/world";

async function claim(page: Page, email: string) {
  await page.getByLabel("Your full name").fill("Sara Nunes");
  await page.getByLabel("Your email address").fill(email);
  await button(page, "Continue").click();
}

test("a person signs their own file, corrects a mistyped address on the way, and erases their data", async ({
  page,
}) => {
  const [mistyped, email] = [newAddress(), newAddress()];
  let largestBody = 0;
  page.on("request", (request) => {
    largestBody = Math.max(largestBody, request.postDataBuffer()?.length ?? 0);
  });
  await page.setViewportSize(PHONE);
  await page.goto("/");
  await page.getByRole("link", { name: "Sign a file" }).click();
  await page
    .getByLabel("The file to sign")
    .setInputFiles({ ...PDF, buffer: Buffer.concat([PDF.buffer, Buffer.alloc(50_000, " ")]) });
  await page.getByLabel("Title (optional)").fill("My will");
  await expectAccessible(page);
  await claim(page, mistyped);
  await expect(heading(page, "My will")).toBeVisible();
  await askForCode(page, mistyped);

  await page.getByRole("link", { name: "Correct my name or email" }).click();
  await expect(page.getByLabel("Your email address")).toHaveValue(mistyped);
  await claim(page, email);
  await signWithCode(page, await askForCode(page, email));
  await expect(heading(page, "Signed by everyone")).toBeVisible();
  expect(await verifyDownload(page, "Download the evidence")).toMatchObject({ signatures: "PASS" });
  expect(largestBody).toBeLessThan(5000);
  await expectAccessible(page);

  await confirm(page, "Erase my data", "Erase for good");
  await expect(heading(page, "Your data has been erased")).toBeVisible();

  await page.goto(`/self#${randomUUID()}`);
  await expect(heading(page, "This link has expired, or is incomplete")).toBeVisible();
  const off = {
    json: { success: true, data: { selfService: false } },
    headers: { "Access-Control-Allow-Origin": "*" },
  };
  await page.route(/\/features$/, (route) => route.fulfill(off));
  await page.reload();
  await expect(heading(page, "This site does not offer signing your own files")).toBeVisible();
  await expect(page.getByRole("link", { name: "Sign a file" })).toHaveCount(0);
});

/** Each widget gives the next token: `token-1`, `token-2`. */
const WIDGET = `let count = 0;
window.turnstile = {
  render(place, { sitekey, callback }) {
    const token = sitekey === "site-key" && "token-" + ++count;
    setTimeout(callback, 0, token);
    return token;
  },
  remove() {},
};`;

// The guard would take the stubbed script for a request that left the machine.
unguarded(
  "a program's envelope is taken over once, with its own file and behind Turnstile",
  async ({ page, browser }) => {
    const siteverify = createServer(async (request, response) => {
      const { secret, response: token } = (await json(request)) as Record<string, string>;
      response.end(JSON.stringify({ success: secret === "secret" && token === "token-2" }));
    });
    await once(siteverify.listen(0, "127.0.0.1"), "listening");
    const { url, stop } = await runStack({
      RUBRICA_SELF_SERVICE: "true",
      RUBRICA_TURNSTILE_SITE_KEY: "site-key",
      RUBRICA_TURNSTILE_SECRET: "secret",
      RUBRICA_TURNSTILE_URL: `http://127.0.0.1:${(siteverify.address() as AddressInfo).port}/siteverify`,
    });
    try {
      const { envelopes } = createRubrica({ baseUrl: url }).guest;
      const { id, signingUrl } = await envelopes.create({ documentHash: sha256(PDF.buffer), title: "Invoice 7" });
      let blocked = true;
      await page.route("https://challenges.cloudflare.com/**", (route) =>
        blocked ? route.abort() : route.fulfill({ contentType: "text/javascript", body: WIDGET }),
      );
      await page.goto(signingUrl);
      await expect(heading(page, "Invoice 7")).toBeVisible();
      await page.getByLabel("The file to sign").setInputFiles(PDF);
      await expect(page.getByRole("alert")).toContainText("The check that you are a person did not work");
      await expect(button(page, "Continue")).toBeDisabled();
      blocked = false;
      await button(page, "Try again").click();
      await expect(button(page, "Continue")).toBeEnabled();

      await page.getByLabel("The file to sign").setInputFiles(OTHER_PDF);
      await expect(page.getByRole("alert")).toContainText("This is not the file to be signed");
      await expect(button(page, "Continue")).toBeDisabled();
      await page.getByLabel("The file to sign").setInputFiles(PDF);

      const email = newAddress();
      await claim(page, email);
      await expect(page.getByRole("alert")).toContainText("The check against bots");
      expect((await envelopes.get(id)).documentId).toBeNull();
      await button(page, "Continue").click();
      const code = await askForCode(page, email, url);

      const other = await browser.newPage();
      await other.goto(signingUrl);
      await expect(heading(other, "This link has already been used")).toBeVisible();
      await other.close();

      await page.reload();
      await page.getByLabel("Your copy of the document").setInputFiles(PDF);
      await signWithCode(page, code);
      await expect(heading(page, "Signed by everyone")).toBeVisible();
      expect(await codesFor(email, url)).toEqual([code]);
    } finally {
      await stop();
      siteverify.close();
    }
  },
);
