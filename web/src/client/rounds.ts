import { fileAt } from "./documents.ts";
import { RubricaError } from "./errors.ts";
import { bodyOf, dataOf, type Http } from "./http.ts";
import type { DocumentPath, Paging, Schema } from "./types.ts";

const DOCUMENT = "/api/v1/companies/{companyId}/documents/{documentId}";
const ALL = `${DOCUMENT}/acknowledgements` as const;
/** Half of what the API takes, to stay well within the gateway's patience. */
const READERS_PER_CALL = 500;

export function rounds(http: Http) {
  return {
    /** Expects any number of members to read. A call that failed halfway can be repeated. `onProgress` gets the count so far. */
    async expect(path: DocumentPath, userIds: string[], onProgress?: (done: number) => void): Promise<void> {
      for (let from = 0; from < userIds.length; from += READERS_PER_CALL) {
        const body = { userIds: userIds.slice(from, from + READERS_PER_CALL) };
        await dataOf(http.POST(`${DOCUMENT}/readers`, { params: { path }, body }));
        onProgress?.(from + body.userIds.length);
      }
    },

    /** A reader's `id` serves as the `signerId` that reminds, removes or erases them. */
    readers: (path: DocumentPath, query: Paging & { status?: Schema<"ReaderStatus"> } = {}) =>
      bodyOf(http.GET(ALL, { params: { path, query } })),

    /** `documentHash` is that of the bytes which the person read. If the document has another, the API refuses. */
    acknowledge: (path: DocumentPath, documentHash: string) =>
      dataOf(http.POST(ALL, { params: { path }, body: { documentHash } })),

    /** The caller's own acknowledgement, or null before they have given it. */
    own: (path: DocumentPath) =>
      dataOf(http.GET(`${ALL}/me`, { params: { path } })).catch((error) => {
        if (error instanceof RubricaError && error.code === "DOC_ACKNOWLEDGEMENT_NOT_FOUND") return null;
        throw error;
      }),

    export: async (path: DocumentPath) => fileAt(await dataOf(http.GET(`${ALL}/export`, { params: { path } }))),

    close: (path: DocumentPath) => dataOf(http.POST(`${DOCUMENT}/close`, { params: { path } })),
  };
}
