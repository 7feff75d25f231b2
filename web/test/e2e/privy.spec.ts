import { privyUser, StandInPrivy } from "./support/privy";
import { button, confirm, expect, heading, test } from "./support/test";
import { dev } from "./support/world";

test("a signer goes through Privy, and their wallet is recorded as verified", async ({ page, company }) => {
  const [privy, joao] = [new StandInPrivy(), privyUser(`joao@${company.domain}`)];
  const { link, signer } = await company.askJoao({ email: joao.email, walletAddress: joao.wallet.address });
  const loaded: string[] = [];
  page.on("request", (request) => loaded.push(request.url()));
  await privy.install(page);
  await page.goto(link);
  const [sign, alert] = [button(page, "Sign the document"), page.getByRole("alert")];

  await sign.click();
  await expect(alert).toContainText("sign in with the address that received the request");
  expect(privy.suggestedEmail).toBe(joao.email);
  expect(privy.connectedWith).toEqual({ appId: "app-1", href: link.split("#")[0] });

  privy.next = privyUser("someone@else.example");
  await sign.click();
  await expect(alert).toContainText(`Sign out, then try again with ${joao.email}`);
  await button(page, "Sign out of this account").click();

  privy.next = joao;
  await sign.click();
  await expect(heading(page, "You have signed")).toBeVisible();
  expect(await signer()).toMatchObject({ walletBinding: "IDP_VERIFIED" });
  expect(loaded.filter((url) => /practice|\/dev\//.test(url))).toEqual([]);
  await expect(page.getByRole("link", { name: "Inbox" })).toHaveCount(0);
});

test("in a deployment only an operator creates companies, and a member gets a wallet by signing in", async ({
  page,
}) => {
  const privy = new StandInPrivy();
  const operator = privyUser("operator@deployment.example", (await dev("info")).operatorSubject);
  const li = privyUser("li@deployment.example");
  await privy.install(page);
  const become = async (user: typeof li, url: string) => {
    if (privy.next) await button(page, "Sign out").click();
    privy.next = user;
    await page.goto(url);
    await button(page, "Sign in").click();
  };

  await become(operator, "/");
  await confirm(page, "Create a company", "Create", { "Company name": "Jatobá", "Admin’s name": "Olga" });
  await expect(heading(page, "Documents")).toBeVisible();
  const newDocument = `${page.url()}/new`;
  await page.getByRole("link", { name: "Members" }).click();
  await confirm(page, "Add a member", "Save", { Name: "Li Wei", Email: li.email });
  await page.goto(newDocument);
  await page.getByRole("checkbox", { name: /Li Wei.*no wallet/ }).check();
  await expect(page.getByLabel("How Li Wei signs").getByRole("option")).toHaveText(["By email code"]);

  await become(li, "/");
  await expect(page.getByText(li.id)).toBeVisible();
  await expect(page.getByRole("link", { name: "Jatobá" })).toBeVisible();
  await expect(button(page, "Create a company")).toHaveCount(0);

  await become(operator, newDocument);
  await page.getByRole("checkbox", { name: "Li Wei" }).check();
  await expect(page.getByLabel("How Li Wei signs")).toHaveValue("WALLET");
});
