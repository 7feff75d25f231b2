// The people and documents of a scenario, made through the functions. Every answer is checked.

import assert from "node:assert/strict";
import { hash, randomBytes, randomUUID } from "node:crypto";
import type { Hex } from "viem";
import { generatePrivateKey, type PrivateKeyAccount, privateKeyToAccount } from "viem/accounts";
import { type Domain, typedData } from "../../baseline/formats.ts";
import { inParallel, range } from "../lists.ts";
import { call, type Invokable, type Request } from "./gateway.ts";
import type { Rig } from "./rig.ts";

const SIGNERS_PER_CALL = 25;
const ROLE = "SHAREHOLDER";

export interface Person {
  userId: string;
  token: string;
  wallet: PrivateKeyAccount;
}

export interface Doc {
  id: string;
  path: string;
  /** Each signer's `sign` call, made ready beforehand so that no measurement includes the wallet's work. */
  signatures: Request[];
}

export interface Verification {
  verdict: string;
  verifiedAt: string;
  signers: { signatureValid: boolean }[];
  checks: { name: string; result: string }[];
}

interface Created {
  id: string;
  domain: Domain;
  upload?: { url: string; method: string; headers: Record<string, string> };
}

export const samplePdf = () => Buffer.concat([Buffer.from("%PDF-1.7\n"), randomBytes(200 * 1024)]);

export async function tokenFor(rig: Rig, subject: string): Promise<string> {
  const request = { method: "POST", body: JSON.stringify({ subject }) };
  const answer = await fetch(`${rig.setting("RUBRICA_URL")}/dev/token`, request);
  return ((await answer.json()) as { data: { token: string } }).data.token;
}

export async function sign(target: Invokable, signature: Request): Promise<void> {
  const { id, status } = await call<{ id: string; status: string }>(target, signature);
  assert.ok(status === "SIGNED" && signature.path.endsWith(`/${id}/sign`), "sign answered with something else");
}

export class Company {
  private constructor(
    readonly rig: Rig,
    readonly path: string,
    readonly token: string,
  ) {}

  static async found(rig: Rig): Promise<Company> {
    const admin = { name: "Admin", email: "admin@example.com", subject: "did:privy:admin" };
    const { id } = await call<{ id: string }>(rig.pool("directory"), {
      method: "POST",
      path: "/api/v1/companies",
      token: await tokenFor(rig, rig.setting("RUBRICA_OPERATORS")),
      body: { name: "Bench Ltda", admin },
    });
    return new Company(rig, `/api/v1/companies/${id}`, await tokenFor(rig, admin.subject));
  }

  send<T>(name: string, method: Request["method"], path: string, body?: unknown): Promise<T> {
    return call(this.rig.pool(name), { method, path, token: this.token, body });
  }

  get<T>(target: Invokable, path: string): Promise<T> {
    return call(target, { method: "GET", path, token: this.token });
  }

  people(count: number): Promise<Person[]> {
    return inParallel(range(count), 3, async (number) => {
      const userId = randomUUID();
      const subject = `did:privy:${userId}`;
      const profile = { name: `Investor ${number}`, email: `${userId}@example.com`, role: "INVESTOR", subject };
      await this.send("directory", "PUT", `${this.path}/members/${userId}`, profile);
      return { userId, token: await tokenFor(this.rig, subject), wallet: privateKeyToAccount(generatePrivateKey()) };
    });
  }

  /** A document on which nobody is asked yet. Without `bytes` it is a hash alone. */
  async draft(bytes?: Buffer, kind = "SIGNATURE") {
    const documentHash: Hex = `0x${hash("sha256", bytes ?? randomUUID())}`;
    const file = bytes && { name: "agreement.pdf", size: bytes.length, contentType: "application/pdf" };
    const fields = { title: "Shareholders' agreement", kind, documentHash, file };
    const { id, domain, upload } = await this.send<Created>("documents", "POST", `${this.path}/documents`, fields);
    const path = `${this.path}/documents/${id}`;
    if (upload) {
      const uploaded = await fetch(upload.url, { method: upload.method, headers: upload.headers, body: bytes });
      assert.ok(uploaded.ok, await uploaded.text());
      await this.send("seal", "POST", `${path}/confirm-upload`);
    }
    return { id, path, domain, documentHash };
  }

  /** A document that waits for `people`. */
  async document(people: Person[], bytes?: Buffer): Promise<Doc> {
    const { id, path, domain, documentHash } = await this.draft(bytes);
    const signedMessage = { documentHash, documentId: id, timestamp: Math.floor(Date.now() / 1000), signerRole: ROLE };
    const signatures: Request[] = [];
    for (let from = 0; from < people.length; from += SIGNERS_PER_CALL) {
      const group = people.slice(from, from + SIGNERS_PER_CALL);
      const asked = await this.send<{ signers: { id: string }[] }>("request-signers", "POST", `${path}/signers`, {
        signers: group.map(({ userId, wallet }) => ({ userId, walletAddress: wallet.address, role: ROLE })),
        more: from + group.length < people.length,
      });
      for (const [index, { token, wallet }] of group.entries()) {
        const body = { signature: await wallet.signTypedData(typedData(domain, signedMessage)), signedMessage };
        signatures.push({ method: "POST", path: `${path}/signers/${asked.signers[index]?.id}/sign`, token, body });
      }
    }
    return { id, path, signatures };
  }

  /** The `status` of a document that must be `FULLY_SIGNED`. Gives its anchor's transaction. */
  async fullySigned(doc: Doc, target: Invokable = this.rig.pool("status")): Promise<Hex> {
    type Status = { status: string; signers: unknown[]; blockchainTxHash: Hex };
    const { status, signers, blockchainTxHash } = await this.get<Status>(target, `${doc.path}/signers`);
    assert.deepEqual([status, signers.length], ["FULLY_SIGNED", doc.signatures.length]);
    return blockchainTxHash;
  }

  /** The `verify` of a document that must be `VALID`. */
  async valid(doc: Doc, target: Invokable = this.rig.pool("verify")): Promise<Verification> {
    const found = await this.get<Verification>(target, `${doc.path}/verify`);
    assert.equal(found.verdict, "VALID", JSON.stringify(found.checks));
    assert.equal(found.signers.filter((signer) => signer.signatureValid).length, doc.signatures.length);
    return found;
  }
}
