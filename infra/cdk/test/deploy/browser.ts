// The browser of a signer without a wallet: its key, the calls that it signs, and a passkey.

import { createHash, generateKeyPairSync, randomBytes, randomUUID, sign } from "node:crypto";
import type { Json } from "../../lib/template.js";
import type { Api } from "./client.js";
import type { Place } from "./company.js";

const sha256 = (text: string) => createHash("sha256").update(text).digest();

/** RFC 8785, for objects whose members' names are not numbers. */
const canonical = (value: Json) =>
  JSON.stringify(value, (_, it) =>
    it?.constructor === Object
      ? Object.fromEntries(Object.entries(it).sort(([a], [b]) => (a < b ? -1 : 1)))
      : it,
  );

export class Browser {
  private readonly key = generateKeyPairSync("ec", { namedCurve: "P-256" });
  readonly publicKey = this.key.publicKey.export({ format: "jwk" });

  constructor(private readonly api: Api) {}

  signatureOf(value: Json): string {
    return sign("sha256", Buffer.from(canonical(value)), this.key.privateKey).toString("base64url");
  }

  /** Makes signed calls to one signer's routes. */
  session(at: Place, bearer: string) {
    return (operation: string, action: string, body?: Json) => {
      const [nonce, timestamp] = [randomUUID(), new Date().toISOString()];
      const bodyHash = sha256(JSON.stringify(body) ?? "").toString("hex");
      const signed = { action, request: at.signerId, nonce, timestamp, bodyHash };
      const headers = {
        "x-session-nonce": nonce,
        "x-session-timestamp": timestamp,
        "x-session-signature": this.signatureOf(signed),
      };
      return this.api.call(operation, { at, bearer, body, headers });
    };
  }

  /** What `navigator.credentials.create()` would give, without attestation. */
  passkey({ rp, challenge }: Json, origin: string) {
    const hex = (text: string) => Buffer.from(text, "hex");
    const [x, y] = [this.publicKey.x, this.publicKey.y].map((it) =>
      Buffer.from(`${it}`, "base64url"),
    );
    const coseKey = [hex("a5010203262001215820"), x, hex("225820"), y];
    const id = randomBytes(16);
    // Present and verified, with a credential; a zero counter and model; the id's length.
    const flags = [hex("45"), Buffer.alloc(4 + 16), hex("0010")];
    const data = Buffer.concat([sha256(rp.id), ...flags, id, ...coseKey]);
    // CBOR for { fmt: "none", attStmt: {}, authData: data }.
    const head = hex("a363666d74646e6f6e656761747453746d74a068617574684461746158");
    const client = JSON.stringify({ type: "webauthn.create", challenge, origin });
    const response = {
      attestationObject: Buffer.concat([head, Buffer.of(data.length), data]).toString("base64url"),
      clientDataJSON: Buffer.from(client).toString("base64url"),
    };
    const rawId = id.toString("base64url");
    return { id: rawId, rawId, type: "public-key", response };
  }
}
