import { RubricaError } from "./errors.ts";
import type { GuestSession, SignedOptions } from "./guest.ts";
import { bodyOf, dataOf, type Http } from "./http.ts";
import type { RubricaDocument, Schema, SignerPath, WalletData } from "./types.ts";

const SIGNER = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}";
const ACTIONS = { SIGNER: "seal", PLATFORM: "platform-seal" } as const;

const TYPES = {
  EIP712Domain: { name: "string", version: "string", chainId: "uint256", verifyingContract: "address" },
  PdfSeal: { documentId: "string", byteRangeDigest: "bytes32" },
  FinalFile: { documentHash: "bytes32", documentId: "string", finalHash: "bytes32", auditHead: "bytes32" },
};

/** In whose name a seal is: the signer's, or that of the organisation that runs the service. */
export type SealKind = keyof typeof ACTIONS;

/** The calls of a signer who seals their own copy of a hash-only document, under the key that they signed with. */
export interface Sealer {
  /** The same digest again gives the same CMS. Another is refused. */
  seal(kind: SealKind, byteRangeDigest: string): Promise<Schema<"Sealed">>;
  /** Records the finished file's hash, unless one is recorded already. */
  finalize(finalHash: string, auditHead: Schema<"Head">): Promise<void>;
}

type Subject = Pick<RubricaDocument, "id" | "documentHash" | "domain">;

function unlessFinalized(error: unknown) {
  if (!(error instanceof RubricaError && error.code === "DOC_ALREADY_FINALIZED")) throw error;
}

const fieldsOf = (type: keyof typeof TYPES) => Object.entries(TYPES[type]).map(([name, type]) => ({ name, type }));

/** These routes serve wallets too, so their types have no session headers. */
const withHeaders = <Body>({ params: { path, header }, ...rest }: SignedOptions<Body>) => ({
  ...rest,
  params: { path },
  headers: header,
});

export function seals(http: Http) {
  return {
    /** The CA's certificate and revocation list in DER, for the DSS of a PDF that you prepare. */
    async validation(): Promise<{ ca: Uint8Array; crl: Uint8Array }> {
      const [pem, crl] = await Promise.all([
        bodyOf(http.GET("/.well-known/rubrica-ca.pem", { parseAs: "text" })),
        bodyOf(http.GET("/.well-known/rubrica-ca.crl", { parseAs: "arrayBuffer" })),
      ]);
      const ca = Uint8Array.from(atob(pem.replace(/-----[A-Z ]+-----/g, "")), (byte) => byte.charCodeAt(0));
      return { ca, crl: new Uint8Array(crl) };
    },

    byWallet(path: SignerPath, document: Subject, signTypedData: (data: WalletData) => Promise<string>): Sealer {
      const { id: documentId, documentHash, domain } = document;
      const sign = (primaryType: keyof typeof TYPES, message: Record<string, string>) => {
        const types = { EIP712Domain: fieldsOf("EIP712Domain"), [primaryType]: fieldsOf(primaryType) };
        return signTypedData({ domain, types, primaryType, message });
      };
      return {
        async seal(kind, byteRangeDigest) {
          const body = { byteRangeDigest, signature: await sign("PdfSeal", { documentId, byteRangeDigest }) };
          return dataOf(http.POST(`${SIGNER}/${ACTIONS[kind]}`, { params: { path }, body }));
        },
        async finalize(finalHash, auditHead) {
          const head = `0x${auditHead.hash.replace(/^0x/, "")}`;
          const signature = await sign("FinalFile", { documentHash, documentId, finalHash, auditHead: head });
          const body = { finalHash, auditHead, signature };
          await dataOf(http.POST(`${SIGNER}/finalize`, { params: { path }, body })).catch(unlessFinalized);
        },
      };
    },

    bySession(path: SignerPath, { id: documentId, documentHash }: Subject, session: GuestSession): Sealer {
      return {
        seal: (kind, byteRangeDigest) =>
          session.signed(ACTIONS[kind], { byteRangeDigest }, (options) =>
            dataOf(http.POST(`${SIGNER}/${ACTIONS[kind]}`, withHeaders(options))),
          ),
        async finalize(finalHash, auditHead) {
          const signerId = path.signerId.toLowerCase();
          const file = { format: "rubrica-final/1", documentId, documentHash, signerId, finalHash, auditHead };
          const body = { finalHash, auditHead, signature: await session.signatureOf(file) };
          await session
            .signed("finalize", body, (options) => dataOf(http.POST(`${SIGNER}/finalize`, withHeaders(options))))
            .catch(unlessFinalized);
        },
      };
    },
  };
}
