import { RubricaError, TransportError } from "./errors.ts";
import { bodyOf, dataOf, type Http } from "./http.ts";
import type { CompanyPath, DocumentPath, Paging, RubricaDocument, Schema } from "./types.ts";

const ALL = "/api/v1/companies/{companyId}/documents";
const ONE = `${ALL}/{documentId}` as const;
/** Each call waits some seconds at the service, so these come to about five minutes. */
const SEAL_TRIES = 20;
const SEAL_PAUSE_MS = 2000;

async function transfer(url: string, init?: RequestInit): Promise<Response> {
  const response = await fetch(url, init);
  if (!response.ok) throw new TransportError(response.status);
  return response;
}

export async function fileAt({ downloadUrl, filename }: Schema<"Download">): Promise<File> {
  const blob = await (await transfer(downloadUrl)).blob();
  return new File([blob], filename, { type: blob.type });
}

export function documents(http: Http) {
  return {
    list: (path: CompanyPath, query: Paging & { status?: Schema<"DocumentStatus"> } = {}) =>
      bodyOf(http.GET(ALL, { params: { path, query } })),

    get: (path: DocumentPath): Promise<RubricaDocument> => dataOf(http.GET(ONE, { params: { path } })),

    create: (path: CompanyPath, body: Schema<"NewDocument">, idempotencyKey?: string): Promise<RubricaDocument> =>
      dataOf(http.POST(ALL, { params: { path, header: { "Idempotency-Key": idempotencyKey } }, body })),

    edit: (path: DocumentPath, body: Schema<"DocumentEdit">): Promise<RubricaDocument> =>
      dataOf(http.PATCH(ONE, { params: { path }, body })),

    /** Sends the bytes that `create` or `edit` announced, and has them confirmed. */
    async upload(document: RubricaDocument, bytes: Blob): Promise<RubricaDocument> {
      if (!document.upload) return document;
      const { url, method, headers } = document.upload;
      await transfer(url, { method, headers: headers as Record<string, string>, body: bytes });
      const path = { companyId: document.companyId, documentId: document.id };
      return dataOf(http.POST(`${ONE}/confirm-upload`, { params: { path } }));
    },

    cancel: (path: DocumentPath, reason?: string) =>
      dataOf(http.POST(`${ONE}/cancel`, { params: { path }, body: { reason } })),

    file: async (path: DocumentPath) => fileAt(await dataOf(http.GET(`${ONE}/download`, { params: { path } }))),

    evidence: async (path: DocumentPath) => fileAt(await dataOf(http.GET(`${ONE}/evidence`, { params: { path } }))),

    /** The sealed copy or, unless `sealability` is `SEALABLE`, the certificate alone. It waits while that is being made. */
    async sealed(path: DocumentPath): Promise<{ file: File; sealability: Schema<"Sealability"> }> {
      for (let tries = 1; ; tries++) {
        try {
          const link = await dataOf(http.GET(`${ONE}/sealed`, { params: { path } }));
          return { file: await fileAt(link), sealability: link.sealability };
        } catch (error) {
          const pending = error instanceof RubricaError && error.code === "DOC_SEAL_PENDING";
          if (!pending || tries === SEAL_TRIES) throw error;
          await new Promise((resolve) => setTimeout(resolve, SEAL_PAUSE_MS));
        }
      }
    },

    /** The OpenTimestamps proof of the evidence root, or of the `digest` that a signer had sealed. */
    async openTimestamps(path: DocumentPath, digest?: string): Promise<File> {
      const proof = await bodyOf(
        http.GET(`${ONE}/proof.ots`, { params: { path, query: { digest } }, parseAs: "blob" }),
      );
      return new File([proof], `proof-${digest ?? path.documentId}.ots`);
    },

    verify: (path: DocumentPath) => dataOf(http.GET(`${ONE}/verify`, { params: { path } })),

    audit: (path: DocumentPath, query: Paging = {}) => bodyOf(http.GET(`${ONE}/audit`, { params: { path, query } })),
  };
}
