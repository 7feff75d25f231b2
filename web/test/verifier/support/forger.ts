import { createPrivateKey, createPublicKey, type KeyObject, sign } from "node:crypto";
import { type EvidenceFile, hashOf, type Json, ofType, sha256 } from "./files";

const PKCS8_PREFIX = "302e020100300506032b657004220420";

/** Someone with a key of their own, who can make any events into a consistent file. */
export class Forger {
  readonly #secret: KeyObject;
  readonly fingerprint: `0x${string}`;
  readonly jwk: Json;

  constructor(seed: string) {
    const key = Buffer.from(PKCS8_PREFIX + sha256(seed).slice(2), "hex");
    this.#secret = createPrivateKey({ key, format: "der", type: "pkcs8" });
    const members = createPublicKey(this.#secret).export({ format: "jwk" });
    this.fingerprint = `0x${hashOf(members)}`;
    this.jwk = { ...members, kid: Buffer.from(hashOf(members), "hex").toString("base64url") };
  }

  get keys() {
    return { keys: [this.jwk] };
  }

  receipt(hash: string) {
    return { kid: this.jwk.kid, signature: this.#sign(`rubrica-receipt/1:${hash}`) };
  }

  /** A file of these events, with every hash and receipt made anew. */
  issue(events: Json[]): EvidenceFile {
    const file = rehashed({ format: "rubrica-evidence/1", events, keys: [this.jwk] });
    for (const event of file.events) event.receipt = this.receipt(event.hash);
    return this.seal(file);
  }

  /** Gives a file a new manifest, with any `claims` in place of the true ones. */
  seal(file: EvidenceFile, claims: object = {}): EvidenceFile {
    const manifest = { ...manifestOf(file), kid: this.jwk.kid, ...claims };
    return { ...file, manifest: { ...manifest, signature: this.#sign(`rubrica-manifest/1:${hashOf(manifest)}`) } };
  }

  #sign(text: string) {
    return sign(null, Buffer.from(text), this.#secret).toString("base64url");
  }
}

export function eventHash({ hash: _hash, personal: _personal, receipt: _receipt, ...hashed }: Json) {
  return hashOf(hashed);
}

const isRoot = ({ type }: Json) => type === "DOCUMENT_FULLY_SIGNED" || type === "ROUND_CLOSED";

/** Everything that can be done to cover a change without a key. */
export function rehashed(original: EvidenceFile): EvidenceFile {
  const file = structuredClone(original);
  let [prevHash, root]: (string | null)[] = [null, null];
  const formerRoots = file.events.filter(isRoot).map(({ hash }) => hash);
  file.events = file.events.map((shared, index) => {
    const event = { ...structuredClone(shared), seq: index + 1, prevHash };
    for (const [name, opening] of Object.entries(event.personal)) event.commitments[name] = hashOf(opening);
    if (root && formerRoots.includes(event.data?.evidenceRoot)) event.data.evidenceRoot = root;
    event.hash = prevHash = eventHash(event);
    if (isRoot(event)) root = event.hash;
    return event;
  });
  file.summary = summaryOf(file);
  return { ...file, manifest: { ...file.manifest, ...manifestOf(file) } };
}

function manifestOf({ manifest: _manifest, ...content }: EvidenceFile) {
  const withheld = content.events.flatMap(({ seq, commitments, personal = {} }) =>
    Object.keys(commitments)
      .filter((name) => !personal[name])
      .sort()
      .map((name) => `${seq}:${name}`),
  );
  return {
    issuedAt: "2026-02-01T00:00:00.000Z",
    head: content.events.at(-1)?.hash ?? "0".repeat(64),
    eventCount: content.events.length,
    withheld,
    contentHash: hashOf(content),
  };
}

function summaryOf(file: EvidenceFile) {
  const last = (...types: string[]) =>
    file.events.findLast((event) => types.some((type) => event.type === `DOCUMENT_${type}`));
  const asked = ofType(file, "SIGNATURE_REQUESTED").flatMap(({ data }) => data?.signers ?? []);
  const signatures = asked.flatMap((signer) => {
    const own = (type: string) => ofType(file, type).findLast(({ data }) => data?.signerId === signer?.id);
    const signed = signer && own("SIGNED");
    if (!signed) return [];
    const name = `${signer.id}.name`;
    return {
      signerId: signer.id,
      name: file.events.findLast(({ commitments }) => commitments[name])?.personal[name]?.value ?? null,
      role: signer.role,
      walletAddress: (own("SIGNATURE_RESENT")?.data ?? signer).walletAddress,
      walletBinding: signed.data?.walletBinding,
      signedAt: signed.at,
      proof: signed.data?.proof,
    };
  });
  return {
    documentId: file.events[0]?.documentId,
    documentHash: last("CREATED", "UPDATED")?.data?.documentHash,
    domain: last("CREATED")?.data?.domain,
    signatures,
    anchor: last("ANCHORED", "REANCHORED")?.data ?? null,
    ...(last("CREATED")?.data?.kind === "ACKNOWLEDGEMENT" && { acknowledgements: ofType(file, "ACKNOWLEDGED").length }),
  };
}
