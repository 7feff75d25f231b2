import { DocumentChangedError, WrongPhaseError } from "./errors.ts";
import { dataOf, type Http } from "./http.ts";
import type { DocumentPath, Schema, SignerPath, TypedData } from "./types.ts";

const DOCUMENT = "/api/v1/companies/{companyId}/documents/{documentId}";
const ALL = `${DOCUMENT}/signers` as const;
const ONE = `${ALL}/{signerId}` as const;
const SIGNERS_PER_CALL = 25;

type SignTypedData = (data: TypedData) => Promise<string>;

const bare = (hash: string) => hash.toLowerCase().replace(/^0x/, "");

export const sameHash = (one: string, other: string) => bare(one) === bare(other);

const placeOf = (person: string | null | undefined, role: string) => `${person?.trim().toLowerCase()} ${role}`;

export function signers(http: Http) {
  const status = (path: DocumentPath) => dataOf(http.GET(ALL, { params: { path } }));
  const typedData = (path: SignerPath) =>
    dataOf(http.GET(`${ONE}/typed-data`, { params: { path } })) as Promise<TypedData>;

  /** A list names those who sign by mail by their address alone, even when they were given as members. */
  async function addressOf({ companyId }: DocumentPath, { email, userId }: Schema<"NewSigner">) {
    if (email || !userId) return email;
    const params = { path: { companyId, userId } };
    return (await dataOf(http.GET("/api/v1/companies/{companyId}/members/{userId}", { params }))).email;
  }

  async function signed(path: SignerPath, documentHash: string, types: string[], signTypedData: SignTypedData) {
    const data = await typedData(path);
    if (!sameHash(data.message.documentHash, documentHash)) throw new DocumentChangedError();
    if (!types.includes(data.primaryType)) throw new WrongPhaseError(data.primaryType);
    return { signature: await signTypedData(data), signedMessage: data.message };
  }

  return {
    status,
    typedData,

    /**
     * Asks any number of people to sign, and closes the list. Those who were already asked in that role are
     * skipped, so a call that failed halfway can be repeated.
     */
    async request(path: DocumentPath, wanted: Schema<"NewSigner">[]): Promise<void> {
      const before = await status(path);
      const present = before.signers.filter(({ userId, email }) => userId || email);
      const asked = new Set(present.map(({ userId, email, role }) => placeOf(userId ?? email, role)));
      const anyByMail = present.some(({ method }) => method === "EMAIL");
      const left = [];
      for (const signer of wanted) {
        const person = signer.method === "EMAIL" && anyByMail ? await addressOf(path, signer) : signer.userId;
        if (!asked.has(placeOf(person, signer.role))) left.push(signer);
      }
      let more = left.length > 0 || before.more;
      while (more) {
        const batch = left.splice(0, SIGNERS_PER_CALL);
        more = left.length > 0;
        await dataOf(http.POST(ALL, { params: { path }, body: { signers: batch, more } }));
      }
    },

    /** `documentHash` is that of the bytes which the signer saw; the wallet is never asked to sign another. */
    async sign(path: SignerPath, documentHash: string, signTypedData: SignTypedData) {
      const body = await signed(path, documentHash, ["DocumentSignature", "SigningConfirmation"], signTypedData);
      return dataOf(http.POST(`${ONE}/sign`, { params: { path }, body }));
    },

    /** The first of two phases. `sign` is the second, from the answer's `intent.opensAt` on. */
    async intend(path: SignerPath, documentHash: string, signTypedData: SignTypedData) {
      const body = await signed(path, documentHash, ["SigningIntent"], signTypedData);
      return dataOf(http.POST(`${ONE}/intent`, { params: { path }, body }));
    },

    stopIntent: (path: SignerPath) => dataOf(http.POST(`${ONE}/intent/stop`, { params: { path } })),

    decline: (path: SignerPath, reason?: string) =>
      dataOf(http.POST(`${ONE}/decline`, { params: { path }, body: { reason } })),

    /** `walletAddress`, or `email` for someone who signs by mail, replaces the one that was asked. */
    resend: (path: SignerPath, walletAddress?: string, email?: string) =>
      dataOf(http.POST(`${ONE}/resend`, { params: { path }, body: { walletAddress, email } })),

    /** All that checking this one signature or acknowledgement needs, as the file that `rubrica verify` takes. */
    async receipt(path: SignerPath): Promise<File> {
      const receipt = await dataOf(http.GET(`${ONE}/receipt`, { params: { path } }));
      const text = `${JSON.stringify(receipt, null, 2)}\n`;
      return new File([text], `receipt-${path.signerId}.json`, { type: "application/json" });
    },

    erase: (path: SignerPath) => dataOf(http.POST(`${ONE}/erase`, { params: { path } })),

    remindAll: (path: DocumentPath) => dataOf(http.POST(`${DOCUMENT}/remind`, { params: { path } })),

    remove: (path: SignerPath) => dataOf(http.DELETE(ONE, { params: { path } })),
  };
}
