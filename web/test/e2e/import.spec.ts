import { brazilianCsv } from "./support/sheets";
import { button, confirm, download, expect, expectAccessible, heading, PHONE, signIn, test } from "./support/test";
import { linkFor, PDF } from "./support/world";

test.use({ viewport: PHONE });

test("members come from Excel's file, once its errors are corrected", async ({ page, company }) => {
  const sheet = (address: string) =>
    brazilianCsv(
      ["Nome", "E-mail", "Função"],
      ["João Conceição", `joao@${company.domain}`, "Funcionário"],
      ["<b>Inês</b>", address, "Jurídico"],
      ["Ana Souza Brandão", company.adminEmail],
    );
  await signIn(page, company.adminEmail, `${company.url}/members`);
  await button(page, "Import from CSV").click();
  const [file, alert] = [page.getByLabel("CSV file"), page.getByRole("alert")];
  await file.setInputFiles(PDF);
  await expect(alert).toContainText("CSV");
  await file.setInputFiles({ ...PDF, buffer: Buffer.alloc(3 * 2 ** 20) });
  await expect(alert).toContainText("larger than 2 MiB");

  await file.setInputFiles(sheet("ines at home"));
  await expect(alert).toContainText("1 row has errors");
  const rows = page.getByRole("list", { name: "Preview" }).getByRole("listitem");
  await expect(rows).toHaveText([/Row 5 <b>Inês<\/b>.*Email: /, /Row 6.*Change/, /Row 4 João Conceição.*Employee/]);
  await expect(button(page, "Import")).toBeDisabled();
  await expectAccessible(page);

  await file.setInputFiles(sheet(`ines@${company.domain}`));
  await expect(page.getByText("2 to add, 1 to change.")).toBeVisible();
  expect((await company.api.members.list(company.path)).data).toHaveLength(1);
  await button(page, "Import").click();
  await expect(page.getByText("Imported: 2 added, 1 changed.")).toBeVisible();
  await expect(page.getByRole("listitem")).toHaveText([/Inês.*Legal/, /Brandão.*Admin/, /João Conceição.*Employee/]);
});

test("signers by wallet and by mail, picked, typed and imported, are invited in order", async ({ page, company }) => {
  const [joao, maria] = [await company.member("João Conceição"), await company.member("Maria Araújo")];
  const at = (name: string) => `${name}@outside.${company.domain}`;
  await signIn(page, company.adminEmail, `${company.url}/new`);
  await page.getByLabel("Document file").setInputFiles(PDF);
  await page.getByRole("checkbox", { name: "Sign in order" }).check();
  await page.getByRole("checkbox", { name: joao.name }).check();
  await page.getByRole("checkbox", { name: maria.name }).check();
  await page.getByLabel("How Maria Araújo signs").selectOption("By email code");
  await button(page, "Add someone by email").click();
  await page.getByLabel("Name", { exact: true }).fill("Rui Lima");
  await page.getByLabel("Email", { exact: true }).fill(maria.email);
  await page.getByLabel("Role of Rui Lima").selectOption("Shareholder");
  await expect(page.getByRole("alert")).toContainText("listed twice");
  await expect(button(page, "Send to 3 signers")).toBeDisabled();
  await page.getByLabel("Email", { exact: true }).fill(at("riu"));
  await page.getByLabel("Group of Rui Lima").fill("1");

  await button(page, "Add from a CSV file").click();
  const sheet = brazilianCsv(["Nome", "E-mail", "Papel", "Ordem"], ["Antônio Sá", at("antonio"), "Testemunha", "3"]);
  await page.getByLabel("CSV file").setInputFiles(sheet);
  await expect(page.getByRole("list", { name: "Preview" })).toContainText("Witness · By email code · Group 3");
  await expectAccessible(page);
  // A file that was only previewed holds the form back.
  await button(page, "Send to 3 signers").click();
  await expect(page.getByLabel("CSV file")).toBeFocused();
  await button(page, "Add 1 person").click();
  await button(page, "Send to 4 signers").click();

  await expect(page.getByRole("listitem").filter({ hasText: /Group \d/ })).toHaveText([
    /João Conceição.*By wallet · Group 1.*Waiting/,
    /Rui Lima.*By email code · Group 1.*Waiting/,
    /Maria Araújo.*By email code · Group 2.*Signs later/,
    /Antônio SáWitness.*Group 3.*Signs later/,
  ]);
  await expectAccessible(page);
  await confirm(page, "Resend: Rui Lima", "Resend", { Email: at("rui") });
  expect(await linkFor({ email: at("rui") })).toContain("/sign/");
  await confirm(page, "Remind: João Conceição", "Remind");
  expect(await linkFor(joao, 1)).toContain("/sign/");
  await confirm(page, "Change the title", "Save", { Title: "Investment agreement" });
  await expect(heading(page, "Investment agreement")).toBeVisible();
  await confirm(page, "Erase data: Antônio Sá", "Erase data");
  await expect(page.getByText("Antônio Sá")).toHaveCount(0);

  await page.getByRole("link", { name: "New version" }).click();
  await expect(page.getByLabel("Group of Maria Araújo")).toHaveValue("2");
  await expect(button(page, "Send to 3 signers")).toBeVisible();

  await page.getByRole("link", { name: "Documents" }).click();
  await button(page, "Export the audit trail").click();
  const exported = (await download(page, "Export")).buffer.toString();
  expect(exported).toContain("DOCUMENT_SIGNATURE_RESENT");
  expect(exported).not.toContain("Antônio");
});
