import { DocumentChangedError, RubricaError } from "./errors.ts";
import { dataOf, type Http } from "./http.ts";
import { sameHash } from "./signers.ts";
import type { Schema, SignerPath } from "./types.ts";

const SIGNER = "/api/v1/companies/{companyId}/documents/{documentId}/signers/{signerId}";
const ENVELOPE = "/api/v1/envelopes/{envelopeId}";

/** The payload holds another consent text than the one that was accepted. Nothing was signed. */
export class ConsentChangedError extends Error {
  override readonly name = "ConsentChangedError";

  constructor() {
    super("The consent text is no longer the one that was accepted");
  }
}

/** What the signer had in front of them. */
export interface Shown {
  /** Of the bytes that they read. */
  documentHash: string;
  consent: Schema<"Consent">;
}

/** Has one of the signer's passkeys sign `challenge`, with user verification. */
export type AskPasskey = (challenge: ArrayBuffer) => Promise<Schema<"PasskeyResponse">>;

/** What `http` needs to send a signed call, with the very bytes that were hashed. */
export type SignedOptions<Body> = {
  params: { path: SignerPath; header: Record<`X-Session-${"Nonce" | "Timestamp" | "Signature"}`, string> };
  body: Body;
  bodySerializer(): string;
};

export const base64url = (bytes: ArrayBuffer) =>
  btoa(String.fromCharCode(...new Uint8Array(bytes)))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");

const hex = (bytes: ArrayBuffer) =>
  Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");

const sha256 = (text: string) => crypto.subtle.digest("SHA-256", new TextEncoder().encode(text));

/** RFC 8785 for parsed JSON, which is JavaScript's own form with the members sorted. */
function canonical(value: unknown): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  const members = Object.entries(value).sort(([one], [other]) => (one < other ? -1 : 1));
  return `{${members.map(([name, member]) => `${JSON.stringify(name)}:${canonical(member)}`)}}`;
}

async function signatureOf(value: object, { privateKey }: CryptoKeyPair) {
  const bytes = new TextEncoder().encode(canonical(value));
  return base64url(await crypto.subtle.sign({ name: "ECDSA", hash: "SHA-256" }, privateKey, bytes));
}

async function publicKeyOf({ publicKey }: CryptoKeyPair) {
  const { kty, crv, x, y } = await crypto.subtle.exportKey("jwk", publicKey);
  return { kty, crv, x, y };
}

/** Why the service refused a signed call, if that is what `error` says. */
export const sessionFault = (error: unknown) =>
  error instanceof RubricaError && error.code === "AUTH_SESSION_INVALID" ? error.details.reason : undefined;

function session(http: Http, path: SignerPath, key: CryptoKeyPair) {
  /** How far the service's clock is ahead of ours. */
  let drift = 0;
  const now = () => Date.now() + drift;
  const setClock = (serverTime: unknown) => {
    drift = Date.parse(String(serverTime)) - Date.now();
  };

  async function optionsFor<Body>(action: string, body: Body): Promise<SignedOptions<Body>> {
    const text = JSON.stringify(body) ?? "";
    const [nonce, timestamp] = [crypto.randomUUID(), new Date(now()).toISOString()];
    const call = { action, request: path.signerId.toLowerCase(), nonce, timestamp, bodyHash: hex(await sha256(text)) };
    const header = {
      "X-Session-Nonce": nonce,
      "X-Session-Timestamp": timestamp,
      "X-Session-Signature": await signatureOf(call, key),
    };
    return { params: { path, header }, body, bodySerializer: () => text };
  }

  /** Makes a signed call: `send` passes the options on to `http`. It is repeated once if our clock was wrong. */
  async function signed<Body, Data>(
    action: string,
    body: Body,
    send: (options: SignedOptions<Body>) => Promise<Data>,
  ): Promise<Data> {
    try {
      return await send(await optionsFor(action, body));
    } catch (error) {
      if (sessionFault(error) !== "WRONG_TIME") throw error;
      setClock((error as RubricaError).details.serverTime);
      return send(await optionsFor(action, body));
    }
  }

  /** Takes the request from any other key. It sends no mail. */
  async function bind(): Promise<Schema<"Session">> {
    const body = { publicKey: await publicKeyOf(key) };
    const state = await dataOf(http.POST(`${SIGNER}/session`, { params: { path }, body }));
    setClock(state.serverTime);
    return state;
  }

  const payloadFor = (identity: Schema<"IdentityProof">["type"]) =>
    signed("payload", undefined, ({ params }) =>
      dataOf(http.GET(`${SIGNER}/payload`, { params: { ...params, query: { identity } } })),
    );

  return {
    signed,
    bind,
    /** The key's signature over the RFC 8785 form of `value`, in base64url. */
    signatureOf: (value: object): Promise<string> => signatureOf(value, key),
    /** The service's time, in milliseconds. */
    now,

    /** Like `bind` for a request that waits, but gives null where that would take it from another key. */
    async resume(): Promise<Schema<"Session"> | null> {
      try {
        // Only the bound key is given a payload, and asking for one changes nothing.
        await payloadFor("PASSKEY");
      } catch (error) {
        if (sessionFault(error)) return null;
        throw error;
      }
      return bind();
    },

    /** When it is too soon for another, the error's `details.retryAfter` has the seconds to wait. */
    sendCode: () =>
      signed("code.send", undefined, async ({ params }) => {
        const answer = http.POST(`${SIGNER}/code`, { params });
        const retryAfter = Number((await answer).response.headers.get("Retry-After"));
        return dataOf(answer).catch((error) => {
          if (error instanceof RubricaError && retryAfter) error.details.retryAfter = retryAfter;
          throw error;
        });
      }),

    verifyCode: (code: string) =>
      signed("code.verify", { code }, (options) => dataOf(http.POST(`${SIGNER}/code/verify`, options))),

    /** Signs what was shown and nothing else: by passkey if `askPasskey` is given, or else by the checked code. */
    async sign(shown: Shown, askPasskey?: AskPasskey) {
      const payload = await payloadFor(askPasskey ? "PASSKEY" : "EMAIL_CODE");
      const ours =
        payload.documentId === path.documentId.toLowerCase() && payload.signerId === path.signerId.toLowerCase();
      if (!ours || !sameHash(payload.documentHash, shown.documentHash)) throw new DocumentChangedError();
      if (canonical(payload.consent) !== canonical(shown.consent)) throw new ConsentChangedError();
      const passkey = await askPasskey?.(await sha256(canonical(payload)));
      const body = { payload, signature: await signatureOf(payload, key), consentAccepted: true, passkey };
      return signed("sign", body, (options) => dataOf(http.POST(`${SIGNER}/sign-payload`, options)));
    },

    /** Within an hour of signing. `create` gets WebAuthn's options and gives its credential, both in their JSON form. */
    async enrolPasskey(create: (options: Schema<"CreationOptions">) => Promise<Record<string, unknown>>) {
      const wanted = await signed("passkey.options", undefined, ({ params }) =>
        dataOf(http.POST(`${SIGNER}/passkeys/options`, { params })),
      );
      const body = { credential: await create(wanted) };
      return signed("passkey.enrol", body, (options) => dataOf(http.POST(`${SIGNER}/passkeys`, options)));
    },
  };
}

export type GuestSession = ReturnType<typeof session>;

export function guest(http: Http) {
  return {
    /** Its private half cannot be exported, but IndexedDB can keep it. */
    newKey: () => crypto.subtle.generateKey({ name: "ECDSA", namedCurve: "P-256" }, false, ["sign"]),

    /** The calls of one signer without a wallet. The client's token must be their link's. */
    session: (path: SignerPath, key: CryptoKeyPair) => session(http, path, key),

    envelopes: {
      create: (body: Schema<"NewEnvelope">) => dataOf(http.POST("/api/v1/envelopes", { body })),

      get: (envelopeId: string) => dataOf(http.GET(ENVELOPE, { params: { path: { envelopeId } } })),

      /** Binds it to `key` for good. Until it has signed, that key may come again with another name or address. */
      async take(envelopeId: string, key: CryptoKeyPair, claimant: Omit<Schema<"Claimant">, "publicKey">) {
        const body = { ...claimant, publicKey: await publicKeyOf(key) };
        const { link, ...path } = await dataOf(
          http.POST(`${ENVELOPE}/session`, { params: { path: { envelopeId } }, body }),
        );
        return { path, link, token: new URL(link).hash.slice(1) };
      },
    },
  };
}
