import { verifyDownload } from "./support/guest";
import { brazilianCsv } from "./support/sheets";
import { button, confirm, download, expect, expectAccessible, heading, PHONE, signIn, test } from "./support/test";
import { linkFor, OTHER_PDF, PDF, sha256 } from "./support/world";

const READ = "I have read this document";
const DONE = "You have acknowledged this document";

test.use({ viewport: PHONE });

test("a policy goes to the staff, is acknowledged, closed and verified", async ({ page, company }) => {
  const joao = await company.member("João Conceição", { role: "EMPLOYEE" });
  const staff = Array.from({ length: 52 }, (_, at) => [`Funcionário ${at}`, `staff${at}@${company.domain}`]);
  const sheet = brazilianCsv(["Nome", "E-mail"], ...staff);
  await company.api.members.import(company.path, new Blob([new Uint8Array(sheet.buffer)]));
  const become = async (email: string, url: string) => {
    await button(page, "Sign out").click();
    await expect(button(page, "Sign in")).toBeVisible();
    await signIn(page, email, url);
  };

  await signIn(page, company.adminEmail, `${company.url}/new`);
  await page.getByLabel("Document file").setInputFiles(PDF);
  await page.getByRole("radio", { name: "Acknowledgements" }).check();
  await page.getByRole("checkbox", { name: "Everyone (54)" }).check();
  await expect(button(page, "Send to 54 readers")).toBeVisible();
  await page.getByRole("checkbox", { name: "Everyone (54)" }).uncheck();
  await button(page, "Add from a CSV file").click();
  await page.getByLabel("CSV file").setInputFiles(sheet);
  await button(page, "Add 52 people").click();
  await expectAccessible(page);
  await button(page, "Send to 52 readers").click();
  await expect(heading(page, "0 of 52 acknowledged")).toBeVisible();
  await expect(page.getByText("Collecting acknowledgements")).toBeVisible();
  const roundUrl = page.url();

  await button(page, "Add readers").click();
  await page.getByRole("checkbox", { name: joao.name }).check();
  await button(page, "Ask to read").click();
  const rows = page.getByRole("list", { name: "Readers" }).getByRole("listitem");
  await expect(heading(page, "0 of 53 acknowledged")).toBeVisible();
  await expect(rows).toHaveCount(50);
  await button(page, "Show more").click();
  await expect(rows).toHaveCount(53);
  await confirm(page, "Remove: Funcionário 7", "Remove");
  await expect(rows).toHaveCount(52);

  // The admin was not asked, and may acknowledge all the same.
  await page.getByRole("link", { name: "Open the readers’ page" }).click();
  await button(page, READ).click();
  await expect(heading(page, DONE)).toBeVisible();

  const link = await linkFor(joao);
  await become(joao.email, "/");
  await page.getByRole("link", { name: "Acordo de Acionistas" }).click();
  await expect(page).toHaveURL(link);
  await expect(page.locator(".pdf-text").first()).toContainText(/acordo/i);
  await expect(heading(page, "0 of 52 acknowledged")).toBeVisible();
  await expectAccessible(page);
  await button(page, READ).click();
  await expect(heading(page, DONE)).toBeFocused();
  await expect(heading(page, "1 of 52 acknowledged")).toBeVisible();
  await page.goto(roundUrl);
  expect(await verifyDownload(page, "Save your record")).toMatchObject({ signatures: "PASS", receipts: "PASS" });
  await expect(button(page, "Download the evidence")).toHaveCount(0);
  const receipt = await download(page, "Save your record");
  const record = receipt.buffer.toString();
  expect(JSON.parse(record).format).toBe("rubrica-reader-receipt/1");
  expect(record).toContain(joao.name);
  expect.soft(record).not.toMatch(/Funcionário|staff\d+@/);
  const event = JSON.parse(record).events.at(-1);
  expect(event).toMatchObject({
    type: "DOCUMENT_ACKNOWLEDGED",
    data: { userId: joao.userId, documentHash: sha256(PDF.buffer), nonce: expect.any(String) },
    receipt: expect.any(Object),
  });
  await expect(page.locator("time")).toHaveAttribute("datetime", event.at);
  await expect(button(page, READ)).toHaveCount(0);

  await become(company.adminEmail, roundUrl);
  await expect(heading(page, "1 of 52 acknowledged")).toBeVisible();
  await expect(page.getByText("1 more acknowledged without being asked.")).toBeVisible();
  await page.getByLabel("Show", { exact: true }).selectOption("Acknowledged");
  await expect(rows).toHaveCount(2);
  await confirm(page, "Remind the rest", "Remind the rest");
  await expect(page.getByText("A reminder is on its way to 51 readers.")).toBeVisible();
  await expectAccessible(page);
  const exported = (await download(page, "Export as CSV")).buffer.toString();
  expect(exported).toMatch(new RegExp(`João Conceição.*ACKNOWLEDGED.*${event.data.nonce}`));

  await confirm(page, "Close the round", "Close the round");
  await expect(page.getByText("Verified", { exact: true })).toBeVisible();
  await expect(page.getByText("Round closed")).toBeVisible();
  await button(page, "Show the audit trail").click();
  await expect(page.getByText("The trail is intact")).toBeVisible();
  await expectAccessible(page);
  const evidence = await download(page, "Download the evidence");
  await page.getByRole("link", { name: "Verify" }).click();
  await page.getByLabel("The document").setInputFiles(PDF);
  await page.getByLabel("Its evidence file").setInputFiles(evidence);
  await button(page, "Verify").click();
  const result = page.getByRole("region", { name: "Result" });
  await expect(result.getByText("Verified", { exact: true })).toBeVisible();

  await page.getByLabel("Its evidence file").setInputFiles(receipt);
  await button(page, "Verify").click();
  await expect(heading(page, "One reader’s receipt")).toBeVisible();
  await expect(result.getByText("Verified", { exact: true })).toBeVisible();
  await expect(result).toContainText(`Acknowledged by${joao.name}`);
  await expect(result).not.toContainText(/Signed|Signer|signature|that was signed/);

  await page.goto(link);
  expect(await verifyDownload(page, "Download the evidence")).toMatchObject({ history: "PASS", completion: "PASS" });
});

test("a reader acknowledges only the text that they opened, and only while the round is open", async ({
  page,
  company,
}) => {
  const joao = await company.member("João Conceição");
  const { path, link } = await company.circulate([joao], { hashOnly: true });
  await signIn(page, `stranger@${company.domain}`, link);
  await expect(heading(page, "You are not a member of this company")).toBeVisible();
  await button(page, "Sign out").click();
  await expect(button(page, "Sign in")).toBeVisible();

  await signIn(page, joao.email, link);
  const [copy, read] = [page.getByLabel("Your copy of the document"), button(page, READ)];
  await copy.setInputFiles(OTHER_PDF);
  await expect(page.getByRole("alert")).toContainText("This is not the file to be read");
  await expect(read).toBeDisabled();
  await copy.setInputFiles(PDF);
  await expect(read).toBeEnabled();

  await company.api.documents.edit(path, { documentHash: sha256(OTHER_PDF.buffer) });
  await read.click();
  await expect(page.getByText("This is not the file to be read")).toBeVisible();
  await expect(read).toBeDisabled();

  await copy.setInputFiles(OTHER_PDF);
  await company.api.rounds.acknowledge(path, sha256(OTHER_PDF.buffer));
  await company.api.rounds.close(path);
  await read.click();
  await expect(heading(page, "This round is closed")).toBeVisible();
  expect((await company.api.documents.get(path)).round).toEqual({ expected: 1, acknowledged: 0, others: 1 });
});
