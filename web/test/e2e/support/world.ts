import { createHash, randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "@playwright/test";
import { createRubrica, type DocumentPath, type Schema } from "../../../src/client";
import { practiceWallet } from "../../../src/local/practice";
import { stackUrl, WEB } from "./stack";

export interface Upload {
  name: string;
  mimeType: string;
  buffer: Buffer;
}

export const PDF: Upload = {
  name: "Acordo de Acionistas.pdf",
  mimeType: "application/pdf",
  buffer: readFileSync(join(WEB, "../cli/assets/sample.pdf")),
};

export const OTHER_PDF: Upload = { ...PDF, buffer: Buffer.concat([PDF.buffer, Buffer.from("\n% revised\n")]) };

export const sha256 = (bytes: Buffer) => `0x${createHash("sha256").update(bytes).digest("hex")}`;

export async function dev(route: string, body?: object) {
  const response = await fetch(`${stackUrl()}/dev/${route}`, body && { method: "POST", body: JSON.stringify(body) });
  expect(response.status).toBe(200);
  return (await response.json()).data;
}

const apiAs = (subject: string) =>
  createRubrica({ baseUrl: stackUrl(), getToken: async () => (await dev("token", { subject })).token });

export interface Person {
  userId: string;
  name: string;
  email: string;
  walletAddress: string;
}

/** The link in a person's `nth` mail that has one, once that mail has come. */
export async function linkFor({ email }: Pick<Person, "email">, nth = 0): Promise<string> {
  let link: string | undefined;
  const found = async () => {
    const mails: { text: string }[] = await dev(`mail?to=${email}`);
    link = mails.flatMap(({ text }) => text.match(/http\S+\/(?:sign|acknowledge)\/\S+/) ?? [])[nth];
    return link;
  };
  await expect.poll(found, { intervals: [100] }).toBeDefined();
  return link as string;
}

export const announced = ({ name, mimeType, buffer }: Upload) => ({
  documentHash: sha256(buffer),
  file: { name, contentType: mimeType, size: buffer.length },
});

export const bytesOf = ({ buffer }: Upload) => new Blob([new Uint8Array(buffer)]);

/** A company of one test's own, set up through the typed client. */
export class Company {
  readonly domain = `${randomUUID().slice(0, 8)}.example`;
  readonly adminEmail = `ana@${this.domain}`;
  readonly api = apiAs(`did:privy:${this.adminEmail}`);
  path = { companyId: "" };

  static async found(name = "Ipê Tecnologia"): Promise<Company> {
    const company = new Company();
    const admin = { name: "Ana Souza", email: company.adminEmail, subject: `did:privy:${company.adminEmail}` };
    const { id } = await apiAs((await dev("info")).operatorSubject).companies.create({ name, admin });
    company.path = { companyId: id };
    return company;
  }

  get url() {
    return `/companies/${this.path.companyId}`;
  }

  async member(name: string, profile: Partial<Schema<"MemberProfile">> = {}): Promise<Person> {
    const userId = randomUUID();
    const email = profile.email ?? `${userId.slice(0, 8)}@${this.domain}`;
    const walletAddress = profile.walletAddress ?? practiceWallet(email).address;
    await this.api.members.put({ ...this.path, userId }, { name, email, role: "INVESTOR", walletAddress, ...profile });
    return { userId, name, email, walletAddress };
  }

  async send(
    people: Person[],
    { title = "Shareholders’ agreement", file = PDF, hashOnly = false, twoPhase = false } = {},
  ) {
    const content = hashOnly ? { documentHash: sha256(file.buffer) } : announced(file);
    const document = await this.api.documents.create(this.path, { title, twoPhase, locale: "en", ...content });
    await this.api.documents.upload(document, bytesOf(file));
    const path: DocumentPath = { ...this.path, documentId: document.id };
    const signers = people.map(({ userId, walletAddress }) => ({
      userId,
      walletAddress,
      role: "SHAREHOLDER" as const,
    }));
    await this.api.signers.request(path, signers);
    return {
      path,
      url: `${this.url}/documents/${document.id}`,
      signers: async () => (await this.api.signers.status(path)).signers,
    };
  }

  /** Opens a round of acknowledgements. */
  async circulate(readers: Person[], { hashOnly = false } = {}) {
    const content = hashOnly ? { documentHash: sha256(PDF.buffer) } : announced(PDF);
    const body = { title: "Code of conduct", kind: "ACKNOWLEDGEMENT", locale: "en", ...content } as const;
    const document = await this.api.documents.create(this.path, body);
    await this.api.documents.upload(document, bytesOf(PDF));
    const path: DocumentPath = { ...this.path, documentId: document.id };
    await this.api.rounds.expect(
      path,
      readers.map(({ userId }) => userId),
    );
    return { path, link: `/acknowledge/${path.companyId}/${path.documentId}` };
  }

  /** The usual case: João is asked, and Maria too, so that his signature does not complete the document. */
  async askJoao(profile: Partial<Schema<"MemberProfile">> = {}, options: Parameters<Company["send"]>[1] = {}) {
    const [joao, maria] = [await this.member("João Conceição", profile), await this.member("Maria Araújo")];
    const sent = await this.send([joao, maria], options);
    const signer = async () => (await sent.signers())[0] as Schema<"Signer">;
    return { ...sent, joao, maria, signer, link: await linkFor(joao) };
  }
}
