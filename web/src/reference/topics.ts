/**
 * What each topic's paths look like, in the order of the page. The description's own tags name the function that serves
 * a route, which tells a reader little.
 */
const PATHS = {
  documents: /\/documents(\/\{\w+\}(\/(cancel|confirm-upload|download))?)?$/,
  signers: /\/(signers(\/\{\w+\})?|remind|resend)$/,
  signing: /\/(typed-data|sign|decline|intent(\/stop)?)$/,
  walletless: /\/signers\/\{\w+\}\/(session|code|passkeys|payload|sign-payload)(\/|$)/,
  selfService: /^\/api\/v1\/envelopes/,
  rounds: /\/(acknowledgements|readers|close)(\/|$)/,
  evidence: /\/(evidence|receipt|audit(\/export)?|verify|rubrica-keys\.json)$/,
  sealing: /\/(sealed|seal|platform-seal|finalize|proof\.ots|rubrica-ca\..+)$/,
  people: /\/(companies|members(\/[^/]+)?|signatories(\/read)?|users\/me(\/identity)?)$/,
  erasure: /\/erase$/,
  apiKeys: /\/api-keys(\/|$)/,
  webhooks: /\/webhooks(\/|$)/,
  wallets: /^\/api\/v1\/(wallets|signatures)\//,
  assistants: /^\/mcp$/,
  service: /\/(features|health|openapi\.json)$/,
};

export type Topic = keyof typeof PATHS | "other";

export const TOPICS = [...Object.keys(PATHS), "other"] as Topic[];

/** The first that fits. A route of a later release may fit none. */
export const topicOf = (path: string) =>
  (Object.entries(PATHS).find(([, pattern]) => pattern.test(path))?.[0] ?? "other") as Topic;
