import { bodyOf, dataOf, type Http } from "./http.ts";
import type { CompanyPath, Paging, Schema, WebhookPath } from "./types.ts";

const ALL = "/api/v1/companies/{companyId}/webhooks";
const ONE = `${ALL}/{webhookId}` as const;

export function webhooks(http: Http) {
  return {
    list: (path: CompanyPath): Promise<Schema<"Webhook">[]> => dataOf(http.GET(ALL, { params: { path } })),

    /** Only this answer and that of `rotateSecret` have the `secret`. */
    create: (path: CompanyPath, body: Schema<"NewWebhook">) => dataOf(http.POST(ALL, { params: { path }, body })),

    /** Replaces every setting: one that is left out goes back to its default. */
    put: (path: WebhookPath, body: Schema<"WebhookSettings">) => dataOf(http.PUT(ONE, { params: { path }, body })),

    remove: (path: WebhookPath) => dataOf(http.DELETE(ONE, { params: { path } })),

    rotateSecret: (path: WebhookPath, body: Schema<"Rotation"> = {}) =>
      dataOf(http.POST(`${ONE}/rotate-secret`, { params: { path }, body })),

    deliveries: (path: WebhookPath, query: Paging = {}) =>
      bodyOf(http.GET(`${ONE}/deliveries`, { params: { path, query } })),

    redeliver: (path: WebhookPath & { deliveryId: string }) =>
      dataOf(http.POST(`${ONE}/deliveries/{deliveryId}/redeliver`, { params: { path } })),
  };
}
