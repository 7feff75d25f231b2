import { vi } from "vitest";
import { createRubrica } from "../../../src/client";
import { DOCUMENT, walletOf } from "./events";
import { type EvidenceFile, idOf, type Json, ofType, sha256 } from "./files";
import type { Stack } from "./stack";

type Api = (method: string, path: string, body?: object) => Promise<Json>;

export function client(stack: Stack, token?: string, headers: object = {}): Api {
  return async (method, path, body) => {
    const response = await fetch(stack.url + path, {
      method,
      headers: { "content-type": "application/json", ...(token && { authorization: `Bearer ${token}` }), ...headers },
      body: body && JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${text}`);
    return text && JSON.parse(text).data;
  };
}

/** Waits until every event has its receipt, and for the anchor if asked to. */
export function downloadEvidence(api: Api, path: string, anchored = false): Promise<EvidenceFile> {
  const download = async () => {
    const file = await (await fetch((await api("GET", `${path}/evidence`)).downloadUrl)).json();
    const ready =
      file.events.every(({ receipt }: Json) => receipt) && (!anchored || ofType(file, "ANCHORED").length > 0);
    return ready && file;
  };
  return vi.waitUntil(download, { timeout: 30_000, interval: 250 });
}

/** Founds a company of these members, and gives the way to start a document in it. */
export async function foundCompany(stack: Stack, names: string[]) {
  const signedIn = async (subject: string) =>
    client(stack, (await client(stack)("POST", "/dev/token", { subject })).token);
  const person = (name: string) => ({ name, email: `${name}@example.com`, subject: `did:privy:${name}` });
  const as = (name: string) => signedIn(person(name).subject);

  const operator = await signedIn(stack.operatorSubject);
  const { id } = await operator("POST", "/api/v1/companies", { name: "Ipê", admin: person("admin") });
  const [admin, company] = [await as("admin"), `/api/v1/companies/${id}`];
  const setWallet = (name: string, walletAddress: string) =>
    admin("PUT", `${company}/members/${idOf(name)}`, { ...person(name), role: "INVESTOR", walletAddress });
  for (const name of names) await setWallet(name, walletOf(name).address);

  async function draft(text: string | Buffer = DOCUMENT, kind = "SIGNATURE", stored = false, twoPhase = false) {
    const created = await admin("POST", `${company}/documents`, {
      title: "Acordo 李",
      kind,
      twoPhase,
      documentHash: sha256(text),
      ...(stored && { file: { name: "acordo.pdf", contentType: "application/pdf", size: text.length } }),
    });
    const path = `${company}/documents/${created.id}`;
    if (stored) {
      const getToken = async () =>
        (await client(stack)("POST", "/dev/token", { subject: person("admin").subject })).token;
      const { documents } = createRubrica({ baseUrl: stack.url, getToken });
      await documents.upload(created, new Blob([new Uint8Array(Buffer.from(text))]));
    }
    const signerPaths = new Map<string, string>();

    return {
      edit: (changes: object) => admin("PATCH", path, changes),
      cancel: () => admin("POST", `${path}/cancel`, { reason: "Withdrawn" }),
      remove: (name: string) => admin("DELETE", `${signerPaths.get(name)}`),
      erase: (name: string) => admin("POST", `${signerPaths.get(name)}/erase`),
      decline: async (name: string) => (await as(name))("POST", `${signerPaths.get(name)}/decline`, { reason: "No" }),
      async ask(name: string, { walletAddress = walletOf(name).address, more = false } = {}) {
        const userId = idOf(name);
        await setWallet(name, walletAddress);
        const request = { signers: [{ userId, walletAddress, role: "DIRECTOR" }], more };
        const { signers } = await admin("POST", `${path}/signers`, request);
        signerPaths.set(name, `${path}/signers/${signers.find((one: Json) => one.userId === userId).id}`);
      },
      async resend(name: string, walletAddress: string) {
        await setWallet(name, walletAddress);
        await admin("POST", `${signerPaths.get(name)}/resend`, { walletAddress });
      },
      async sign(
        name: string,
        sign: (typedData: Json) => Promise<string> = walletOf(name).signTypedData,
        route = "sign",
      ) {
        const api = await as(name);
        const typedData = await api("GET", `${signerPaths.get(name)}/typed-data`);
        const signature = await sign(typedData);
        await api("POST", `${signerPaths.get(name)}/${route}`, { signature, signedMessage: typedData.message });
      },
      stopIntent: async (name: string) => (await as(name))("POST", `${signerPaths.get(name)}/intent/stop`),
      async askAll(people: Record<string, object>) {
        const request = { signers: Object.values(people).map((person) => ({ ...person, role: "SIGNER" })) };
        const { signers } = await admin("POST", `${path}/signers`, request);
        for (const [at, name] of Object.keys(people).entries())
          signerPaths.set(name, `${path}/signers/${signers[at].id}`);
      },
      signerPath: (name: string) => `${signerPaths.get(name)}`,
      readdress: (name: string, email: string) => admin("POST", `${signerPaths.get(name)}/resend`, { email }),
      receipt: (name: string) => admin("GET", `${signerPaths.get(name)}/receipt`),
      async expect(...readers: string[]) {
        await admin("POST", `${path}/readers`, { userIds: readers.map(idOf) });
        for (const { id, name } of await admin("GET", `${path}/acknowledgements`))
          signerPaths.set(name, `${path}/signers/${id}`);
      },
      acknowledge: async (name: string) => (await as(name))("POST", `${path}/acknowledgements`, {}),
      close: () => admin("POST", `${path}/close`),
      evidence: async (reader = "admin") => downloadEvidence(await as(reader), path),
      async sealed() {
        const { downloadUrl } = await vi.waitFor(() => admin("GET", `${path}/sealed`), {
          timeout: 100_000,
          interval: 500,
        });
        return Buffer.from(await (await fetch(downloadUrl)).arrayBuffer());
      },
      anchoredEvidence: () => downloadEvidence(admin, path, true),
    };
  }
  return draft;
}
