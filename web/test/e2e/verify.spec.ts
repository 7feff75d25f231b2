import { encodeAbiParameters, parseAbiParameters } from "viem";
import { dataOf } from "../../src/client";
import { Authenticator } from "../verifier/support/devices";
import { created, DOCUMENT, DOMAIN, fullySigned, signed, walletOf } from "../verifier/support/events";
import { Forger } from "../verifier/support/forger";
import { flipped, withSignature } from "../verifier/support/pdfs";
import { Vendor } from "../verifier/support/pki";
import { confirmed, createdWithPhases, intended } from "../verifier/support/two-phase-events";
import { asking, BY_MAIL, largeRound, resentByMail, signedByMail } from "../verifier/support/walletless-events";
import { button, expect, expectAccessible, heading, PHONE, practiceButton, test } from "./support/test";
import { dev, linkFor, OTHER_PDF, PDF, sha256 } from "./support/world";

test.use({ viewport: PHONE });

test("the verify page tells good from tampered and incomplete, and uploads nothing", async ({ page, company }) => {
  const person = await company.member("João Conceição");
  const { path } = await company.send([person]);
  await page.goto(await linkFor(person));
  await practiceButton(page).click();
  await expect(heading(page, "Signed by everyone")).toBeVisible();
  const evidence = await (await company.api.documents.evidence(path)).text();
  const { rpcUrl, registry } = await dev("info");

  await page.goto("/verify");
  const posted: { url: string; body: string }[] = [];
  page.on("request", (request) => {
    if (request.method() !== "GET") posted.push({ url: request.url(), body: request.postData() ?? "" });
  });
  const result = page.getByRole("region", { name: "Result" });
  const give = (text: string) =>
    page.getByLabel("Its evidence file").setInputFiles({ name: "e.json", mimeType: "", buffer: Buffer.from(text) });
  const expectVerdict = async (verdict: string) => {
    await expect(result).toBeHidden();
    await button(page, "Verify").click();
    await expect(result.getByText(verdict, { exact: true })).toBeVisible();
  };

  await give("not evidence");
  await button(page, "Verify").click();
  await expect(page.getByRole("alert")).toContainText("This could not be read");

  await give(evidence);
  await expectVerdict("Not fully verified");
  await page.getByLabel("The document").setInputFiles(OTHER_PDF);
  await expectVerdict("Verification failed");
  await expectAccessible(page);
  await page.getByLabel("The document").setInputFiles(PDF);
  await expectVerdict("Verified");

  await page.getByLabel("Who should have issued it").selectOption("I do not know");
  await expectVerdict("Not fully verified");
  await expect(result.getByText("Unconfirmed", { exact: true })).toBeVisible();
  await expect(result.getByText(/^Signed$|Wallet confirmed/)).toHaveCount(0);
  await expectAccessible(page);
  await page.getByLabel("Who should have issued it").selectOption("A registry that I know");
  await page.getByLabel("Registry address").fill(registry);
  await expectVerdict("Verified");

  await give(evidence.replaceAll("João Conceição", "Someone Else"));
  await expectVerdict("Verification failed");
  await expect(result).not.toContainText("Someone Else");

  expect(new Set(posted.map(({ url }) => new URL(url).origin))).toEqual(new Set([new URL(rpcUrl).origin]));
  expect(posted.filter(({ body }) => /João|PDF/.test(body))).toEqual([]);
});

test("the verify page says what each method proves, takes a receipt, lists a large round, and shows reports of theft", async ({
  page,
}) => {
  const issuer = new Forger("issuer");
  const result = page.getByRole("region", { name: "Result" });
  const pick = (label: string, text: string) =>
    page.getByLabel(label).setInputFiles({ name: "file.json", mimeType: "", buffer: Buffer.from(text) });
  const verify = async (file: object) => {
    await pick("Its evidence file or receipt", JSON.stringify(file));
    await button(page, "Verify").click();
    await result.waitFor();
  };
  const row = (name: string) => result.getByRole("listitem").filter({ has: page.getByText(name, { exact: true }) });
  await page.goto("/verify");
  await page.getByLabel("Network node").fill("");
  await page.getByLabel("Who should have issued it").selectOption("The owner of keys that I have");
  await pick("The issuer’s keys", JSON.stringify(issuer.keys));
  await pick("The document", DOCUMENT);

  const request = asking({ Ana: { order: 1 }, Lia: { ...BY_MAIL, order: 2 }, Eva: BY_MAIL, Rui: BY_MAIL });
  const asked = [created(), request, resentByMail("Lia", "lia@example.org")];
  const mixed = issuer.issue([
    ...asked,
    await signed("Ana"),
    signedByMail("Lia", asked),
    signedByMail("Eva", asked, { device: new Authenticator("ES256") }),
    signedByMail("Rui", asked, { device: new Authenticator("RS256") }),
    fullySigned(4),
  ]);
  await verify(mixed);
  await expect(row("Ana")).toContainText("Wallet: This wallet signed.");
  await expect(row("Lia")).toContainText(/Email code: A device signed.*changed the email address · Group 2/);
  for (const name of ["Eva", "Rui"]) await expect(row(name)).toContainText("Passkey: A passkey was unlocked");
  await expectAccessible(page);

  const events = mixed.events.filter(({ seq }) => [1, 2, 7].includes(seq));
  await verify({ format: "rubrica-signer-receipt/1", events, keys: mixed.keys });
  await expect(result).toContainText(/Verified.*does not show whether the others signed.*Rui · Witness.*Passkey/);
  await expectAccessible(page);

  await verify(issuer.issue(largeRound(300)));
  await expect(heading(page, "Acknowledged by 300 of 300")).toBeVisible();
  await expect(row("The issuer vouches for each acknowledgement").getByRole("img", { name: "Passed" })).toBeVisible();
  await expect(result.getByText(/^Conceição/)).toHaveCount(50);
  await button(page, "Show more").click();
  await expect(result.getByText(/^Conceição/)).toHaveCount(100);
  await page.getByLabel("Find a name").fill("conceicao 299");
  await expect(row("Conceição 299")).toBeVisible();
  await expectAccessible(page);

  // A real report would move the clock of the chain that all tests share.
  const { rpcUrl, chainId, registry } = await dev("info");
  const contracts = { stolenWallets: walletOf("reports").address, profiles: walletOf("profiles").address };
  const [before, after] = [1_750_000_000n, 1_782_000_000n];
  const standing = parseAbiParameters(
    "(uint256, (string, string, uint64)[], uint256, (uint256, uint256, string, uint64)[])[]",
  );
  const answers = {
    [contracts.stolenWallets]: encodeAbiParameters(parseAbiParameters("uint64[]"), [[after, before]]),
    [contracts.profiles]: encodeAbiParameters(standing, [
      [
        [1n, [["x.com", "783214", before]], 12n, [[7n, 3n, "Did not pay <b>", after]]],
        [0n, [], 0n, []],
      ],
    ]),
  };
  await page.route(rpcUrl, (route) => {
    const result = answers[route.request().postDataJSON()?.params[0]?.to];
    return result
      ? route.fulfill({ json: { result }, headers: { "access-control-allow-origin": "*" } })
      : route.fallback();
  });
  const domain = { ...DOMAIN, chainId, verifyingContract: registry };
  const phases = ["Ana", "Bia"].flatMap((name) => [intended(name, { domain }), confirmed(name, { domain })]);
  const twoPhases = [createdWithPhases(domain), asking({ Ana: {}, Bia: {} }), ...(await Promise.all(phases))];
  await page.getByLabel("Network node").fill(rpcUrl);
  await verify(issuer.seal({ ...issuer.issue(twoPhases), contracts }));
  await expect(row("Ana")).toContainText(
    /signed twice.*later reported stolen.*Signed on Jan 20, 2026.*Reported stolen on Jun 2\d, 2026.*does not cancel/,
  );
  await expect(row("Ana")).toContainText(/x\.com · 783214.*12 disputes.*Did not pay <b>.*public and permanent/);
  await expect(row("Bia")).toContainText("reported stolen before it signed");
  await expect(result.getByRole("listitem").last()).toContainText("No wallet was reported stolen before it signed");
  await expectAccessible(page);
});

test("a certificate's link asks for the file, and a sealed or otherwise signed PDF needs no other", async ({
  page,
  company,
}) => {
  const person = await company.member("João Conceição");
  const { path } = await company.send([person]);
  await page.goto(await linkFor(person));
  await practiceButton(page).click();
  let sealed = Buffer.of();
  await expect(async () => {
    const route = "/api/v1/companies/{companyId}/documents/{documentId}/sealed";
    const { downloadUrl } = await dataOf(company.api.http.GET(route, { params: { path } }));
    sealed = Buffer.from(await (await fetch(downloadUrl)).arrayBuffer());
  }).toPass();

  const requests: string[] = [];
  page.on("request", (request) => requests.push(`${request.url()} ${request.postData() ?? ""}`));
  await page.goto(`/verify?documentHash=${sha256(PDF.buffer)}`);
  const lookup = page.getByRole("region", { name: "The document in this link" });
  await expect(lookup).toContainText(new RegExp(`it recorded a document.*${path.documentId}.*choose its file`));
  expect(requests.join()).not.toContain("pdf-worker");

  const result = page.getByRole("region", { name: "Result" });
  const verify = async (buffer: Buffer, label = "The document") => {
    await page
      .getByLabel(label)
      .and(page.locator("input"))
      .setInputFiles({ ...PDF, buffer });
    await button(page, "Verify").click();
  };
  await verify(sealed);
  await expect(result).toContainText(/^Verified.*João Conceição.*Seal of completion.*Covers the whole file.*Intact/);
  await expectAccessible(page);
  await verify(Buffer.from(await (await company.api.documents.evidence(path)).text()), "Its evidence file");
  await expect(result).toContainText("Remove the evidence file and verify again");
  await button(page, "Remove this file").click();
  await verify(flipped(sealed, 200));
  await expect(result).toContainText(/^Verification failed.*the file was changed.*Broken/);
  await expect(result).not.toContainText("João");

  const vendor = new Vendor();
  const [name, root] = [vendor.issue("Notary", { key: "rsa:2048" }), vendor.fingerprint("Root")];
  const once = withSignature(PDF.buffer, (range) => vendor.stamped(vendor.cms(range, name)));
  const twice = withSignature(once, (range) => vendor.token(range));
  vendor.remove();
  await verify(twice);
  await expect(result).toContainText(/no seal of Rubrica’s.*no list of trusted authorities/);
  await expect(result.getByRole("listitem")).toContainText([
    new RegExp(`Notary.*Covers an earlier version.*${root}.*Time stamp of.*Intact`),
    /Time stamp on the document.*Covers the whole file.*Intact/,
  ]);
  await expectAccessible(page);
  await verify(PDF.buffer);
  await expect(page.getByText("No signature was found in this file")).toBeVisible();
  await verify(PDF.buffer.subarray(0, 400));
  await expect(page.getByRole("alert")).toContainText("the end of the PDF is missing");
  expect(requests.filter((it) => /João|%PDF/.test(it))).toEqual([]);
});
