import { directory } from "./directory.ts";
import { documents } from "./documents.ts";
import { guest } from "./guest.ts";
import { bodyOf, type ClientOptions, createHttp, dataOf } from "./http.ts";
import { rounds } from "./rounds.ts";
import { seals } from "./seals.ts";
import { signers } from "./signers.ts";
import { wallets } from "./wallets.ts";
import { webhooks } from "./webhooks.ts";

export * from "./errors.ts";
export { ConsentChangedError, type GuestSession } from "./guest.ts";
export { bodyOf, type ClientOptions, dataOf, everyItem } from "./http.ts";
export type { Sealer, SealKind } from "./seals.ts";
export type * from "./types.ts";

export function createRubrica(options: ClientOptions) {
  const http = createHttp(options);
  return {
    /** Every route of the API, typed. `dataOf` unwraps its answers. */
    http,
    documents: documents(http),
    signers: signers(http),
    guest: guest(http),
    rounds: rounds(http),
    seals: seals(http),
    wallets: wallets(http),
    webhooks: webhooks(http),
    ...directory(http),
    features: () => dataOf(http.GET("/api/v1/features")),
    health: () => dataOf(http.GET("/api/v1/health")),
    openApi: (): Promise<unknown> => bodyOf(http.GET("/api/v1/openapi.json")),
    serviceKeys: () => bodyOf(http.GET("/.well-known/rubrica-keys.json")),
  };
}

export type Rubrica = ReturnType<typeof createRubrica>;
