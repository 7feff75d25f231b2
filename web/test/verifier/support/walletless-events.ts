import { type Authenticator, BrowserKey, type Ceremony } from "./devices";
import { AT, contact, created, DOCUMENT, DOCUMENT_ID, event, requested } from "./events";
import { hashOf, idOf, type Json, sha256 } from "./files";
import { rehashed } from "./forger";

const documentHash = sha256(DOCUMENT);
const SITE = { rpId: "sign.example", origin: "https://sign.example" };

export const BY_MAIL = { method: "EMAIL", userId: null, walletAddress: null, role: "WITNESS" };

/** A request, with what sets each signer apart from one with a wallet and no group. */
export function asking(signers: Record<string, object>) {
  const request = requested(Object.keys(signers));
  for (const [at, changes] of Object.values(signers).entries()) Object.assign(request.data.signers[at], changes);
  return request;
}

export function resentByMail(name: string, email?: string) {
  const id = idOf(name);
  const moved = email && { [`${id}.email`]: email, [`${id}.formerEmail`]: `${name}@example.com` };
  return event(
    "SIGNATURE_RESENT",
    { signerId: id, walletAddress: null, expiresAt: AT },
    { ...contact(name), ...moved },
  );
}

export const groupOpened = (order: number) => event("GROUP_OPENED", { order });
export const invited = (name: string) => event("SIGNERS_INVITED", { signerIds: [idOf(name)], expiresAt: AT });

export interface Signing {
  /** Changes to the payload, before it is signed. */
  payload?: object;
  device?: Authenticator;
  ceremony?: Partial<Ceremony>;
  /** Changes to the finished proof. */
  proof?: (proof: Json, key: BrowserKey) => object;
}

/** The signature of someone who had seen the events of `seen`. */
export function signedByMail(name: string, seen: Json[], { device, ...changes }: Signing = {}) {
  const [key, { seq, hash }] = [new BrowserKey(), rehashed({ events: seen }).events.at(-1)];
  const type = device ? "PASSKEY" : "EMAIL_CODE";
  const payload = {
    format: "rubrica-signature/1",
    documentId: DOCUMENT_ID,
    documentHash,
    signerId: idOf(name),
    role: BY_MAIL.role,
    key: hashOf(key.jwk),
    consent: { version: "1", locale: "pt-BR", text: "Eu aceito assinar eletronicamente, à distância." },
    identity: device ? { type, rpId: SITE.rpId } : { type, codeId: idOf("code"), verifiedAt: AT },
    auditHead: { seq, hash },
    signedAt: AT,
    ...changes.payload,
  };
  const assertion = device?.get(payload, { ...SITE, ...changes.ceremony });
  const passkey = device && { passkey: { publicKey: device.jwk, enrolledAt: AT, assertion } };
  const made = { type, payload, publicKey: key.jwk, signature: key.sign(payload), ...passkey };
  const proof = { ...made, ...changes.proof?.(made, key) };
  return event("SIGNED", { signerId: idOf(name), proof, credential: "LINK", walletBinding: "NONE" }, contact(name));
}

export const withData = (original: Json, changes: object) => ({ ...original, data: { ...original.data, ...changes } });

export const roundCreated = () => withData(created(), { kind: "ACKNOWLEDGEMENT" });

export function reader(name: string) {
  const userId = idOf(name);
  const hex = sha256(`${DOCUMENT_ID}:${userId}`).slice(2);
  const variant = (8 + (Number.parseInt(hex.charAt(16), 16) % 4)).toString(16);
  return { id: hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, `$1-$2-4$3-${variant}$4-$5`), userId };
}

export function expected(...names: string[]) {
  const values = Object.assign({}, ...names.map((name) => contact(name, reader(name).id)));
  return event("READERS_EXPECTED", { readers: names.map(reader) }, values);
}

export function acknowledged(name: string, knownAs = name) {
  const { id, userId } = reader(name);
  const data = { signerId: id, userId, documentHash, nonce: sha256(name).slice(2, 34) };
  const traces = { [`${id}.ip`]: "192.0.2.1", [`${id}.userAgent`]: "Mozilla/5.0" };
  return event("ACKNOWLEDGED", data, { ...contact(knownAs, id), ...traces });
}

export const aboutReader = (type: string, name: string) => event(type, { signerId: reader(name).id });

export const roundClosed = (acknowledgements: number, text = DOCUMENT) => ({
  ...event("", { documentHash: sha256(text), acknowledgements }),
  type: "ROUND_CLOSED",
  hash: "0".repeat(64),
});

/** A closed round in which everyone was expected, and acknowledged. */
export function largeRound(size: number): Json[] {
  const names = Array.from({ length: size }, (_, at) => `Conceição ${at + 1}`);
  const lists = names.flatMap((_, at) => (at % 80 === 0 ? expected(...names.slice(at, at + 80)) : []));
  return [roundCreated(), ...lists, ...names.map((name) => acknowledged(name)), roundClosed(size)];
}
