import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import type { Page } from "@playwright/test";
import type { Schema } from "../../src/client";
import { askForCode, newAddress, signWithCode } from "./support/guest";
import { stackUrl } from "./support/stack";
import {
  button,
  download,
  expect,
  expectAccessible,
  heading,
  PHONE,
  practiceButton,
  signIn,
  test,
} from "./support/test";
import { TestWallet } from "./support/wallet";
import { dev, linkFor, OTHER_PDF, PDF, sha256, type Upload } from "./support/world";

/** What programs that do not run in the page make of a file. */
async function readersOn({ name, buffer }: Upload) {
  const [path, ca] = [test.info().outputPath(name), test.info().outputPath("ca.pem")];
  writeFileSync(ca, await (await fetch(`${stackUrl()}/.well-known/rubrica-ca.pem`)).text());
  writeFileSync(path, buffer);
  const run = (program: string, ...args: string[]) => spawnSync(program, [...args, path], { encoding: "utf8" });
  expect(run("qpdf", "--check").status).toBe(0);
  const signatures = run("pdfsig", "-nocert")
    .stdout.split(/^Signature #\d+:$/m)
    .slice(1);
  for (const signature of signatures) expect(signature).toContain("Signature is Valid");
  expect(signatures.at(-1)).toContain("Total document signed");
  return {
    names: signatures.map((signature) => signature.match(/Common Name: (.*)/)?.[1]),
    report: JSON.parse(run(process.env.RUBRICA_BIN as string, "verify", "--json", "--ca", ca).stdout),
  };
}

const SEALS_PROOF = "Download your seal’s proof of date";

async function openSealing(page: Page, original?: Upload) {
  await button(page, "Get a PDF with your seal").click();
  if (original) await page.getByLabel("The original file").setInputFiles(original);
}

test("a wallet and a signer by mail stack seals on a file that never leaves the browser", async ({ page, company }) => {
  const bodies: Buffer[] = [];
  page.on("request", (request) => bodies.push(request.postDataBuffer() ?? Buffer.alloc(0)));
  const wallet = new TestWallet();
  await wallet.install(page);
  const joao = await company.member("João Conceição", { walletAddress: wallet.account.address });
  const { documents, signers } = company.api;
  const document = await documents.create(company.path, {
    title: "Lease",
    locale: "en",
    documentHash: sha256(PDF.buffer),
  });
  const [path, email] = [{ ...company.path, documentId: document.id }, newAddress()];
  await signers.request(path, [
    { userId: joao.userId, walletAddress: joao.walletAddress, role: "SHAREHOLDER" },
    { method: "EMAIL", name: "Wanda Lima", email, role: "WITNESS" },
  ]);

  await page.goto(await linkFor(joao));
  await page.getByLabel("Your copy of the document").setInputFiles(PDF);
  await button(page, "Sign with Test Wallet").click();
  await openSealing(page);
  await expect(page.getByText("the service never sees it")).toBeVisible();
  wallet.refuses = ["eth_signTypedData_v4"];
  await button(page, "Seal with Test Wallet").click();
  await expect(page.getByRole("alert")).toContainText("Your wallet did not confirm");
  wallet.refuses = [];

  // The service seals, and its answer is lost.
  await page.route(/\/seal$/, (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await button(page, "Seal with Test Wallet").click();
  await expect(page.getByRole("alert")).toContainText("We could not reach the service");
  await page.reload();
  await openSealing(page, PDF);
  const first = await download(page, "Seal with Test Wallet");
  await expect(page.getByText("Its fingerprint is now in the document’s history")).toBeVisible();
  expect(first.name).toBe("Acordo de Acionistas-sealed.pdf");
  await expect(button(page, SEALS_PROOF)).toHaveCount(0);

  await page.setViewportSize(PHONE);
  await page.goto(await linkFor({ email }));
  await page.getByLabel("Your copy of the document").setInputFiles(PDF);
  await button(page, "Continue to sign").click();
  await signWithCode(page, await askForCode(page, email));
  await expect(heading(page, "Signed by everyone")).toBeVisible();
  await openSealing(page);
  await page.getByLabel("Add my seal to another signer’s copy").check();
  await page.getByLabel(/^Add the seal of/).check();
  await page.getByLabel("Their sealed copy").setInputFiles(OTHER_PDF);
  await button(page, "Seal and save").click();
  await expect(page.getByRole("alert")).toContainText("That copy has no seal");
  await expectAccessible(page);
  await page.getByLabel("Their sealed copy").setInputFiles(first);
  // This stack has no calendar. The stand-in for a proof is the digest that it was asked by.
  let digest: string | undefined;
  await page.route(/\/seal$/, async (route) => {
    const response = await route.fetch();
    const json = await response.json();
    // After another test has moved the stack's clock, the page's first call is refused, and teaches it the time.
    if (json.error?.details?.reason === "WRONG_TIME") return route.fulfill({ response });
    expect(json.error).toBeUndefined();
    digest = json.data.byteRangeDigest;
    json.data.openTimestamps = { status: "PENDING", bitcoinHeight: null };
    await route.fulfill({ json });
  });
  await page.route(/\/proof\.ots\?/, (route) =>
    route.fulfill({ body: new URL(route.request().url()).searchParams.get("digest") ?? "" }),
  );
  const last = await download(page, "Seal and save");
  await expect(page.getByText("Its fingerprint is now in the document’s history")).toBeVisible();
  expect((await download(page, SEALS_PROOF)).buffer.toString()).toBe(digest);
  await page.unroute(/\/seal$/);

  await page.reload();
  await openSealing(page, PDF);
  await button(page, "Seal and save").click();
  await expect(page.getByRole("alert")).toContainText(`already made for “${first.name}”`);

  const { names, report } = await readersOn(last);
  expect(names).toEqual(["João Conceição", "Wanda Lima", document.domain.name]);
  // No verdict says that a file which the service never saw is the document.
  const results = Object.fromEntries(report.checks.map(({ name, result }: Schema<"Check">) => [name, result]));
  expect(results).toMatchObject({ file: "UNKNOWN", signatures: "PASS", receipts: "PASS", seal: "PASS" });
  expect(report.seals).toMatchObject([{ email: joao.email }, { email }, { email: null }]);
  expect(last.buffer.subarray(0, first.buffer.length).equals(first.buffer)).toBe(true);
  expect(first.buffer.subarray(0, PDF.buffer.length).equals(PDF.buffer)).toBe(true);
  const recorded = (await signers.status(path)).signers.map(({ finalHash }) => finalHash);
  expect(recorded).toEqual([sha256(first.buffer), sha256(last.buffer)]);
  expect(Math.max(...bodies.map(({ length }) => length))).toBeLessThan(Math.min(PDF.buffer.length, 3000));
  expect(Buffer.concat(bodies).toString("latin1")).not.toMatch(/%PDF|JVBER|25504446/);
});

test("the mail's link saves the sealed PDF, and a file that takes no seal is announced and gets a certificate", async ({
  page,
  company,
}) => {
  const joao = await company.member("João Conceição");
  await company.send([joao]);
  await page.goto(await linkFor(joao));
  await practiceButton(page).click();
  await expect(button(page, "Download the sealed PDF")).toBeVisible();

  const pending = { status: 409, json: { success: false, error: { code: "DOC_SEAL_PENDING", message: "Not yet" } } };
  await page.route(/\/sealed$/, (route) => route.fulfill(pending), { times: 1 });
  await linkFor(joao, 1);
  const link = (await dev(`mail?to=${joao.email}`)).at(-1).text.match(/http\S+\?get=sealed#\S+/)[0];
  const [saved] = await Promise.all([page.waitForEvent("download"), page.goto(link)]);
  expect(saved.suggestedFilename()).toBe("Acordo de Acionistas-sealed.pdf");
  expect(page.url()).not.toMatch(/[?#]/);
  expect((await readersOn(await download(page, "Download the sealed PDF"))).names).toHaveLength(1);

  const maria = await company.member("Maria Araújo");
  const cut = await company.send([maria], { file: { ...PDF, buffer: PDF.buffer.subarray(0, -40) } });
  await signIn(page, company.adminEmail, cut.url);
  await expect(page.getByRole("status").filter({ hasText: "This file will have no seal" })).toContainText("damaged");
  await page.goto(await linkFor(maria));
  await practiceButton(page).click();
  await expect(button(page, "Download the certificate")).toBeVisible();
  // This stack has no calendar.
  await page.route(/\/features$/, (route) =>
    route.fulfill({ json: { data: { sealing: true, openTimestamps: true } } }),
  );
  const [certificate] = await Promise.all([page.waitForEvent("download"), page.goto(`${cut.url}?get=sealed`)]);
  expect(certificate.suggestedFilename()).toBe("Acordo de Acionistas-certificate.pdf");
  await expect(page.getByText("This PDF is damaged or incomplete")).toBeVisible();
  await button(page, "Download the proof of date").click();
  await expect(page.getByRole("alert")).toContainText("There is no OpenTimestamps proof");
  const proof = Buffer.from([0, 0xbf, 0x89, 0xe2]);
  await page.route(/\/proof\.ots$/, (route) => route.fulfill({ body: proof }));
  expect((await download(page, "Download the proof of date")).buffer).toEqual(proof);
  await expectAccessible(page);
});
