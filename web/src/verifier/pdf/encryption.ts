import { md5 } from "@noble/hashes/legacy.js";
import { sha256, sha384, sha512 } from "@noble/hashes/sha2.js";
import { concatBytes, hexToBytes, utf8ToBytes } from "@noble/hashes/utils.js";
import type { Bytes } from "../base64";
import type { ObjectPlace, PdfFile } from "./file";
import type { Value } from "./syntax";

// The standard security handler of ISO 32000-2, 7.6, for the empty password. pdf.js has one, but gives out no stream
// that only a signature leads to. Nothing is trusted for having been decrypted: a hash or a signature decides that.

export type Decrypt = (stream: Bytes, object: ObjectPlace) => Promise<Bytes>;

const EMPTY_PASSWORD = hexToBytes("28bf4e5e4e758a4164004e56fffa01082e2e00b6d0683e802f0ca9fe6453697a");

const joined = (...parts: Uint8Array[]) => concatBytes(...parts) as Bytes;
const littleEndian = (value: number, length: number) => Uint8Array.from({ length }, (_, at) => value >> (8 * at));
const bytesOf = (value: Value | undefined) => (value instanceof Uint8Array ? value : new Uint8Array());

export function decryptionOf(file: PdfFile): Decrypt {
  const trailer = file.trailer();
  const at = (value: Value | undefined, ...path: string[]) =>
    path.reduce((it, name) => (it instanceof Map ? file.resolve(it.get(name)) : undefined), file.resolve(value));
  const settings = at(trailer, "/Encrypt");
  if (!settings) return async (stream) => stream;
  const get = (...path: string[]) => at(settings, ...path);
  const [version, revision] = [Number(get("/V") ?? 0), Number(get("/R"))];
  const method = version < 4 ? "/V2" : get("/CF", String(get("/StmF")), "/CFM");

  if (method === "/AESV3") {
    let key: Promise<Bytes> | undefined;
    return async (stream) => {
      key ??= modernKey(revision, bytesOf(get("/U")).subarray(40, 48), bytesOf(get("/UE")).subarray(0, 32));
      return aes("decrypt", await key, stream.subarray(0, 16), stream.subarray(16));
    };
  }
  if (method !== "/V2" && method !== "/AESV2") return async (stream) => stream;

  const length = version === 4 ? 16 : revision === 2 ? 5 : Number(get("/Length") ?? 40) / 8;
  const id = at(trailer, "/ID");
  let key = md5(
    joined(
      EMPTY_PASSWORD,
      bytesOf(get("/O")).subarray(0, 32),
      littleEndian(Number(get("/P")), 4),
      bytesOf(Array.isArray(id) ? id[0] : undefined),
      littleEndian(-1, revision >= 4 && get("/EncryptMetadata") === "false" ? 4 : 0),
    ),
  ).subarray(0, length);
  for (let round = 0; revision >= 3 && round < 50; round++) key = md5(key).subarray(0, length);
  return async (stream, { number, generation }) => {
    const salt = utf8ToBytes(method === "/AESV2" ? "sAlT" : "");
    const own = md5(joined(key, littleEndian(number, 3), littleEndian(generation, 2), salt)).slice(0, length + 5);
    return method === "/V2" ? rc4(own, stream) : aes("decrypt", own, stream.subarray(0, 16), stream.subarray(16));
  };
}

async function aes(way: "encrypt" | "decrypt", key: Uint8Array, iv: Uint8Array, data: Bytes): Promise<Bytes> {
  const imported = await crypto.subtle.importKey("raw", joined(key), "AES-CBC", false, [way]);
  return new Uint8Array(await crypto.subtle[way]({ name: "AES-CBC", iv: joined(iv) }, imported, data));
}

async function modernKey(revision: number, salt: Bytes, wrapped: Bytes): Promise<Bytes> {
  let hash: Uint8Array = sha256(salt);
  for (let round = 0, last = 0; revision >= 6 && (round < 64 || last > round - 32); round++) {
    const repeated = joined(...Array<Uint8Array>(64).fill(hash));
    const mixed = (await aes("encrypt", hash.subarray(0, 16), hash.subarray(16, 32), repeated)).subarray(0, -16);
    const choice = mixed.subarray(0, 16).reduce((sum, byte) => sum + byte, 0) % 3;
    hash = (choice === 0 ? sha256 : choice === 1 ? sha384 : sha512)(mixed);
    last = mixed.at(-1) ?? 0;
  }
  const key = hash.subarray(0, 32);
  // The wrapped key has no padding, and WebCrypto insists on some.
  const padding = await aes("encrypt", key, wrapped.subarray(16), new Uint8Array());
  return aes("decrypt", key, new Uint8Array(16), joined(wrapped, padding));
}

function rc4(key: Uint8Array, data: Bytes): Bytes {
  const state = Uint8Array.from({ length: 256 }, (_, index) => index);
  const at = (index: number) => state[index & 255] ?? 0;
  const swap = (i: number, j: number) => {
    [state[i & 255], state[j & 255]] = [at(j), at(i)];
  };
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + at(i) + (key[i % key.length] ?? 0)) & 255;
    swap(i, j);
  }
  let j = 0;
  return data.map((byte, index) => {
    j = (j + at(index + 1)) & 255;
    swap(index + 1, j);
    return byte ^ at(at(index + 1) + at(j));
  });
}
