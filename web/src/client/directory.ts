import { fileAt } from "./documents.ts";
import { bodyOf, dataOf, type Http } from "./http.ts";
import type { CompanyPath, Paging, Schema } from "./types.ts";

const COMPANY = "/api/v1/companies/{companyId}";
const MEMBER = `${COMPANY}/members/{userId}` as const;

type MemberPath = CompanyPath & { userId: string };

/** A file's own bytes: the API finds out their encoding, which decoding them here would lose. */
const csv = (bytes: Blob) => ({ body: "", bodySerializer: () => bytes, headers: { "Content-Type": "text/csv" } });

export function directory(http: Http) {
  return {
    me: {
      get: () => dataOf(http.GET("/api/v1/users/me")),
      /** Takes the places made out to the token's mail address, and records its wallets as verified. */
      claim: (identityToken: string) => dataOf(http.POST("/api/v1/users/me/identity", { body: { identityToken } })),
    },
    companies: {
      create: (body: Schema<"NewCompany">) => dataOf(http.POST("/api/v1/companies", { body })),
      /** Every event of the company, in one file for each 200 documents. */
      async *auditExport(path: CompanyPath, format: "csv" | "json"): AsyncGenerator<File> {
        let cursor: string | undefined;
        do {
          const query = { format, cursor };
          const part = await dataOf(http.GET(`${COMPANY}/audit/export`, { params: { path, query } }));
          yield await fileAt(part);
          cursor = part.nextCursor ?? undefined;
        } while (cursor);
      },
    },
    members: {
      list: (path: CompanyPath, query: Paging = {}) =>
        bodyOf(http.GET(`${COMPANY}/members`, { params: { path, query } })),
      signatories: (path: CompanyPath, query: Paging = {}) =>
        bodyOf(http.GET(`${COMPANY}/signatories`, { params: { path, query } })),
      /** With `preview`, it says what would happen to each row and changes nothing. */
      import: (path: CompanyPath, bytes: Blob, query: { preview?: boolean } = {}) =>
        dataOf(http.POST(`${COMPANY}/members/import`, { params: { path, query }, ...csv(bytes) })),
      /** Turns a CSV file into signers or readers. It changes nothing. */
      readList: (path: CompanyPath, list: "signers" | "readers", bytes: Blob) =>
        dataOf(http.POST(`${COMPANY}/signatories/read`, { params: { path, query: { list } }, ...csv(bytes) })),
      put: (path: MemberPath, body: Schema<"MemberProfile">) => dataOf(http.PUT(MEMBER, { params: { path }, body })),
      remove: (path: MemberPath) => dataOf(http.DELETE(MEMBER, { params: { path } })),
      erase: (path: MemberPath) => dataOf(http.POST(`${MEMBER}/erase`, { params: { path } })),
    },
    apiKeys: {
      list: (path: CompanyPath, query: Paging = {}) =>
        bodyOf(http.GET(`${COMPANY}/api-keys`, { params: { path, query } })),
      create: (path: CompanyPath, body: Schema<"NewApiKey">) =>
        dataOf(http.POST(`${COMPANY}/api-keys`, { params: { path }, body })),
      remove: (path: CompanyPath & { keyId: string }) =>
        dataOf(http.DELETE(`${COMPANY}/api-keys/{keyId}`, { params: { path } })),
    },
  };
}
