import { execFileSync } from "node:child_process";
import { createHash, sign, X509Certificate } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type AsnType, fromBER, ObjectIdentifier, OctetString } from "asn1js";
import {
  AlgorithmIdentifier,
  Attribute,
  ContentInfo,
  SignedAndUnsignedAttributes,
  SignedData,
  type SignerInfo,
} from "pkijs";

export const P256 = "ec -pkeyopt ec_paramgen_curve:P-256";
export const CA = "basicConstraints=critical,CA:TRUE";
const LEAF = "basicConstraints=CA:FALSE";

const TSA_SETTINGS = `[tsa]\ndefault_tsa=t\n[t]\nserial=serial\nsigner_cert=Clock.pem\nsigner_key=Clock.key
certs=Root.pem\nsigner_digest=sha256\ndefault_policy=1.2.3.4\ndigests=sha256\nclock_precision_digits=3\ness_cert_id_alg=sha256`;

/** Another vendor: `openssl` with a root, and a time-stamp authority under it. */
export class Vendor {
  readonly #folder = mkdtempSync(join(tmpdir(), "rubrica-pki-"));

  constructor() {
    this.issue("Root", { issuer: null, extensions: [CA] });
    this.issue("Clock", { extensions: [LEAF, "extendedKeyUsage=critical,timeStamping"] });
    writeFileSync(join(this.#folder, "serial"), "01");
    writeFileSync(join(this.#folder, "tsa.conf"), TSA_SETTINGS);
  }

  #openssl(command: string, input: Uint8Array = Buffer.of()) {
    writeFileSync(join(this.#folder, "input"), input);
    return execFileSync("openssl", command.trim().split(/ +/), { cwd: this.#folder, stdio: "pipe" });
  }

  issue(name: string, { key = P256, issuer = "Root" as string | null, extensions = [LEAF], subject = name } = {}) {
    const by = issuer ? `-CA ${issuer}.pem -CAkey ${issuer}.key` : "";
    const added = extensions.map((it) => `-addext ${it}`).join(" ");
    const about = `-subj /O=Vendor/CN=${subject} -keyout ${name}.key -out ${name}.pem`;
    this.#openssl(`req -x509 -nodes -newkey ${key} ${about} ${by} ${added}`);
    return name;
  }

  read = (file: string) => readFileSync(join(this.#folder, file));
  der = (name: string) => new X509Certificate(this.read(`${name}.pem`)).raw;
  fingerprint = (name: string) => createHash("sha256").update(this.der(name)).digest("hex");

  cms(content: Buffer, name: string, options = "", chain = ["Root"]) {
    writeFileSync(join(this.#folder, "chain"), chain.map((it) => this.read(`${it}.pem`)).join(""));
    const signer = `-signer ${name}.pem -inkey ${name}.key ${chain.length > 0 ? "-certfile chain" : ""}`;
    return this.#openssl(`cms -sign -binary -in input -outform DER ${signer} ${options}`, content);
  }

  /** RFC 8419, which the `cms` command of OpenSSL 3.0 lacks: its CMS under another key is signed again. */
  edwardsCms(content: Buffer, name: string, curve: "ed25519" | "ed448") {
    const [algorithmId, hashId, digest] =
      curve === "ed25519"
        ? ["1.3.101.112", "2.16.840.1.101.3.4.2.3", createHash("sha512")]
        : ["1.3.101.113", "2.16.840.1.101.3.4.2.12", createHash("shake256", { outputLength: 64 })];
    return changed(this.cms(content, "Clock", "", [name, "Root"]), (signer, { certificates = [] }) => {
      const own = certificates.find((it) => "subject" in it && JSON.stringify(it.subject).includes(name));
      if (own && "serialNumber" in own) signer.sid.serialNumber = own.serialNumber;
      signer.digestAlgorithm = new AlgorithmIdentifier({ algorithmId: hashId });
      signer.signatureAlgorithm = new AlgorithmIdentifier({ algorithmId });
      this.signAgain(signer, name, digest.update(content).digest(), {}, null);
    });
  }

  /** Signs the digest, and these attributes besides. */
  signAgain(signer: SignerInfo, name: string, digest: Buffer, more: object, hash: string | null = "sha256") {
    signer.signedAttrs = attributes(0, {
      "1.2.840.113549.1.9.3": new ObjectIdentifier({ value: "1.2.840.113549.1.7.1" }),
      "1.2.840.113549.1.9.4": octets(digest),
      ...more,
    });
    const signed = Buffer.from(signer.signedAttrs.toSchema().toBER()).fill(0x31, 0, 1);
    signer.signature = octets(sign(hash, signed, this.read(`${name}.key`)));
  }

  reply(query: Uint8Array, options = "") {
    return this.#openssl(`ts -reply -config tsa.conf -queryfile input ${options}`, query);
  }

  token(stamped: Uint8Array) {
    return this.reply(this.#openssl("ts -query -data input -sha256 -cert", stamped), "-token_out");
  }

  /** Adds a time stamp on the signature, after `alter` has had the token. */
  stamped(cms: Buffer, alter = (token: Buffer) => token) {
    return changed(cms, (signer) => {
      const token = fromBER(alter(this.token(signer.signature.valueBlock.valueHexView))).result;
      signer.unsignedAttrs = attributes(1, { "1.2.840.113549.1.9.16.2.14": token });
    });
  }

  remove = () => rmSync(this.#folder, { recursive: true });
}

export const octets = (bytes: Uint8Array) => new OctetString({ valueHex: new Uint8Array(bytes) });

function attributes(type: number, values: Record<string, AsnType>) {
  const all = Object.entries(values).map(([type, value]) => new Attribute({ type, values: [value] }));
  return new SignedAndUnsignedAttributes({ type, attributes: all });
}

export function changed(cms: Buffer, change: (signer: SignerInfo, data: SignedData) => void): Buffer {
  const info = ContentInfo.fromBER(new Uint8Array(cms));
  const data = new SignedData({ schema: info.content });
  change(data.signerInfos[0] as SignerInfo, data);
  info.content = data.toSchema();
  return Buffer.from(info.toSchema().toBER());
}
