import { createHash, generateKeyPairSync, type KeyObject, randomBytes, sign } from "node:crypto";
import canonicalize from "canonicalize";
import type { Json } from "./files";

const digest = (bytes: string | Buffer) => createHash("sha256").update(bytes).digest();
const p256 = () => generateKeyPairSync("ec", { namedCurve: "P-256" });

/** The key that a browser makes for one request. */
export class BrowserKey {
  readonly #pair = p256();
  readonly jwk: Json = this.#pair.publicKey.export({ format: "jwk" });

  sign(value: Json, dsaEncoding: "ieee-p1363" | "der" = "ieee-p1363") {
    const text = Buffer.from(canonicalize(value) ?? "");
    return sign("sha256", text, { key: this.#pair.privateKey, dsaEncoding }).toString("base64url");
  }
}

type Cbor = number | string | Buffer | Map<Cbor, Cbor>;

/** As much of CBOR as an attestation needs. */
function cbor(value: Cbor): Buffer {
  const head = (major: number, n: number) =>
    Buffer.from(n < 24 ? [(major << 5) | n] : n < 256 ? [(major << 5) | 24, n] : [(major << 5) | 25, n >> 8, n & 255]);
  if (typeof value === "number") return value < 0 ? head(1, -1 - value) : head(0, value);
  if (value instanceof Map) return Buffer.concat([head(5, value.size), ...[...value].flat().map(cbor)]);
  return Buffer.concat([head(typeof value === "string" ? 3 : 2, value.length), Buffer.from(value)]);
}

const cborMap = (...entries: [Cbor, Cbor][]) => cbor(new Map(entries));

export const FLAGS = { present: 0x01, verified: 0x04, attested: 0x40 };

export interface Ceremony {
  rpId: string;
  origin: string;
  flags?: number;
  /** Members of the client data, in place of the true ones. */
  client?: object;
}

/** A WebAuthn authenticator in software, with one passkey. */
export class Authenticator {
  readonly id = randomBytes(16).toString("base64url");
  readonly jwk: Json;
  readonly #secret: KeyObject;

  constructor(algorithm: "ES256" | "RS256", modulusLength = 2048) {
    const pair = algorithm === "ES256" ? p256() : generateKeyPairSync("rsa", { modulusLength });
    this.#secret = pair.privateKey;
    this.jwk = pair.publicKey.export({ format: "jwk" });
  }

  create(challenge: string, { rpId, origin }: Ceremony) {
    const part = (name: string) => Buffer.from(this.jwk[name], "base64url");
    const key =
      this.jwk.kty === "EC"
        ? cborMap([1, 2], [3, -7], [-1, 1], [-2, part("x")], [-3, part("y")])
        : cborMap([1, 3], [3, -257], [-1, part("n")], [-2, part("e")]);
    const [aaguid, id] = [Buffer.alloc(16), Buffer.from(this.id, "base64url")];
    const start = authenticatorData(rpId, FLAGS.present | FLAGS.verified | FLAGS.attested);
    const data = Buffer.concat([start, aaguid, Buffer.from([0, id.length]), id, key]);
    const response = {
      clientDataJSON: clientData({ type: "webauthn.create", challenge, origin }).toString("base64url"),
      attestationObject: cborMap(["fmt", "none"], ["attStmt", new Map()], ["authData", data]).toString("base64url"),
    };
    return { id: this.id, rawId: this.id, type: "public-key", response, clientExtensionResults: {} };
  }

  /** The assertion whose challenge is the payload's hash. */
  get(payload: Json, { rpId, origin, flags = FLAGS.present | FLAGS.verified, client }: Ceremony) {
    const challenge = digest(canonicalize(payload) ?? "").toString("base64url");
    const said = clientData({ type: "webauthn.get", challenge, origin, ...client });
    const data = authenticatorData(rpId, flags);
    return {
      authenticatorData: data.toString("base64url"),
      clientDataJSON: said.toString("base64url"),
      signature: sign("sha256", Buffer.concat([data, digest(said)]), this.#secret).toString("base64url"),
    };
  }
}

const authenticatorData = (rpId: string, flags: number) =>
  Buffer.concat([digest(rpId), Buffer.from([flags, 0, 0, 0, 0])]);
const clientData = (members: object) => Buffer.from(JSON.stringify({ ...members, crossOrigin: false }));
