import type { components } from "./schema.ts";

export type { components, operations, paths } from "./schema.ts";

/** Any schema of the OpenAPI document, by name. */
export type Schema<Name extends keyof components["schemas"]> = components["schemas"][Name];

export type RubricaDocument = Schema<"Document">;
export type Signer = Schema<"Signer">;

export type CompanyPath = { companyId: string };
export type DocumentPath = CompanyPath & { documentId: string };
export type SignerPath = DocumentPath & { signerId: string };
export type WebhookPath = CompanyPath & { webhookId: string };

export type Paging = { limit?: number; cursor?: string };
export type Page<Item> = { data: Item[]; meta: Schema<"ListMeta"> };

/** What a wallet signs, in the form of `eth_signTypedData_v4`. */
export type TypedData = Omit<Schema<"TypedData">, "types"> & {
  types: Record<string, { name: string; type: string }[]>;
};

/** The same form, with any message: a signature's, a seal's or a finished file's. */
export type WalletData = Omit<TypedData, "message"> & { message: Record<string, unknown> };
