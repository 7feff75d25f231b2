// The steps of a company's work that more than one part of the test takes.

import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { generatePrivateKey, privateKeyToAccount } from "viem/accounts";
import type { Json } from "../../lib/template.js";
import { pathOf } from "../../scripts/repository.js";
import type { Aws } from "./aws.js";
import { type Api, presigned } from "./client.js";
import { eventually } from "./sandbox.js";

export const PDF_PATH = pathOf("cli/assets/sample.pdf");
export const PDF = readFileSync(PDF_PATH);
export const PDF_HASH = createHash("sha256").update(PDF).digest("hex");

export type Place = Record<string, string>;
export type Person = Awaited<ReturnType<Company["member"]>>;

export class Company {
  constructor(
    private readonly api: Api,
    private readonly aws: Aws,
    readonly companyId: string,
  ) {}

  async member(name: string) {
    const [userId, email] = [randomUUID(), `${name.toLowerCase()}@example.com`];
    const at = { companyId: this.companyId, userId };
    await this.api.call("put_member", { at, body: { name, email, role: "INVESTOR" } });
    return { at, userId, email, wallet: privateKeyToAccount(generatePrivateKey()) };
  }

  /** A document that is a hash alone, unless `more` gives it a file. */
  async document(title: string, more = {}): Promise<{ at: Place; upload: Json }> {
    const { companyId } = this;
    const body = { title, documentHash: PDF_HASH, locale: "en", ...more };
    const { id, upload } = await this.api.call("create_document", { at: { companyId }, body });
    return { at: { companyId, documentId: id }, upload };
  }

  /** Each person's place on the document. */
  async ask(at: Place, ...people: Person[]): Promise<Place[]> {
    const signers = people.map(({ userId, wallet }) => ({
      userId,
      walletAddress: wallet.address,
      role: "SHAREHOLDER",
    }));
    const asked = await this.api.call("request_signers", { at, body: { signers } });
    return asked.signers.map(({ id }: Json) => ({ ...at, signerId: id }));
  }

  /** The link in the mail to a signer. */
  async link({ signerId }: Place): Promise<string> {
    const pattern = new RegExp(`\\S+/${signerId}#\\S+`);
    const find = async () =>
      (await this.aws.mails()).flatMap((it) => it.BodyText.match(pattern) ?? []);
    return eventually("the signer's mail", async () => (await find())[0]);
  }

  async linkToken(at: Place): Promise<string> {
    return (await this.link(at)).split("#")[1];
  }

  async sign(at: Place, { wallet }: Person, operation = "sign") {
    const bearer = await this.linkToken(at);
    const typedData = await this.api.call("typed_data", { at, bearer });
    const signature = await wallet.signTypedData(typedData);
    const body = { signature, signedMessage: typedData.message };
    await this.api.call(operation, { at, bearer, body });
  }

  completed(at: Place) {
    return eventually("the anchor", async () => {
      const { status } = await this.api.call("signature_status", { at });
      return status === "FULLY_SIGNED";
    });
  }

  async sealed(at: Place): Promise<Buffer> {
    const made = async () => (await this.api.answer("get_sealed", { at })).status !== 409;
    await eventually("the sealed copy", made);
    return this.download("seal", "get_sealed", at);
  }

  /** The file behind an operation that answers with a link. */
  async download(signer: string, operation: string, at: Place): Promise<Buffer> {
    const { downloadUrl } = await this.api.call(operation, { at });
    const { status, body } = await presigned(signer, downloadUrl);
    assert.equal(status, 200);
    return body;
  }
}
