import type { Page } from "@playwright/test";
import {
  button,
  confirm,
  download,
  expect,
  expectAccessible,
  heading,
  practiceButton,
  signIn,
  test,
} from "./support/test";
import { PDF } from "./support/world";

async function followMail(inbox: Page, to: string, subject: RegExp) {
  const mail = inbox.locator("details", { hasText: to }).filter({ hasText: subject });
  await mail.locator("summary").click();
  const [opened] = await Promise.all([
    inbox.context().waitForEvent("page"),
    mail.frameLocator("iframe").getByRole("link").first().click(),
  ]);
  return opened;
}

test("a newcomer clicks from nothing, through the mail's link, to the badge and the verify page", async ({ page }) => {
  await signIn(page, "Ana@Journey.example");
  await confirm(page, "Create a company", "Create", { "Company name": "Ipê Tecnologia", "Admin’s name": "Ana Souza" });
  await page.getByRole("link", { name: "Start by adding the people who will sign." }).click();
  await confirm(page, "Add a member", "Save", { Name: "João Conceição", Email: "joao@journey.example" });
  await confirm(page, "Add a member", "Save", { Name: "Maria Araújo", Email: "maria@journey.example" });
  await expectAccessible(page);

  await page.getByRole("link", { name: "Documents" }).click();
  await page.getByRole("link", { name: "New document" }).click();
  await page.getByLabel("Document file").setInputFiles(PDF);
  await page.getByRole("checkbox", { name: "João Conceição" }).check();
  await page.getByRole("checkbox", { name: "Maria Araújo" }).check();
  await page.getByLabel("Role of Maria Araújo").selectOption("Director");
  await expectAccessible(page);
  await button(page, "Send to 2 signers").click();
  await expect(heading(page, "Acordo de Acionistas")).toBeVisible();
  await expect(page.getByText("0 of 2 signed")).toBeVisible();
  const documentUrl = page.url();

  await page.getByRole("link", { name: "Inbox" }).click();
  const joao = await followMail(page, "joao@journey.example", /signature/);
  await expect(joao.getByText("Ipê Tecnologia asks you to read and sign")).toBeVisible();
  await expect(joao.locator(".pdf-text").first()).toContainText(/acordo/i);
  expect(joao.url()).not.toContain("#");
  await expectAccessible(joao);
  await practiceButton(joao).click();
  await expect(heading(joao, "You have signed")).toBeFocused();
  await expect(joao.getByText("1 of 2 signed")).toBeVisible();
  await joao.close();
  await expectAccessible(page);

  const maria = await followMail(page, "maria@journey.example", /signature/);
  await expect(maria.getByRole("definition").filter({ hasText: "Director" })).toBeVisible();
  await practiceButton(maria).click();
  await expect(maria.getByText("Verified", { exact: true })).toBeVisible();
  await expectAccessible(maria);
  await maria.close();

  const completed = await followMail(page, "joao@journey.example", /signed/);
  await expect(heading(completed, "Signed by everyone")).toBeVisible();
  const [file, evidence] = [
    await download(completed, "Download the document"),
    await download(completed, "Download the evidence"),
  ];
  expect(file).toMatchObject({ name: PDF.name, buffer: PDF.buffer });
  await completed.close();

  await page.goto(documentUrl);
  await expect(page.getByText("Verified", { exact: true })).toBeVisible();
  await expect(page.getByText("Wallet confirmed at sign-in")).toHaveCount(2);
  await expect(page.getByText("Permanent record made")).toBeVisible();
  await expect(page.getByText("The trail is intact")).toBeVisible();
  await expectAccessible(page);

  await page.getByRole("link", { name: "Verify" }).click();
  await page.getByLabel("The document").setInputFiles(file);
  await page.getByLabel("Its evidence file").setInputFiles(evidence);
  await button(page, "Verify").click();
  const result = page.getByRole("region", { name: "Result" });
  await expect(result.getByText("Verified", { exact: true })).toBeVisible();
  await expect(result).toContainText("Maria Araújo");
  await expectAccessible(page);
});
