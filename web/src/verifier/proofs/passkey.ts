import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";
import { toBase64Url } from "../base64";
import { base64Url, FormError, shape, text, time } from "../form";
import { parseJson } from "../json";
import { decoded, jwk, signedByP256, signedByRsa } from "./jwk";

const USER_PRESENT_AND_VERIFIED = 0b101;

export const passkey = shape({
  publicKey: jwk,
  enrolledAt: time,
  assertion: shape({ authenticatorData: base64Url, clientDataJSON: base64Url, signature: base64Url }),
});

/** What is wrong, unless the passkey signed `challenge` for a page of `rpId`, after verifying its user. */
export async function flawOfPasskey(
  { publicKey, assertion }: ReturnType<typeof passkey>,
  rpId: string,
  challenge: Uint8Array,
): Promise<string | undefined> {
  const [data, client] = [decoded(assertion.authenticatorData), decoded(assertion.clientDataJSON)];
  const said = clientData(client);
  if (said?.type !== "webauthn.get" || data.length < 37) return "the passkey's answer is not an assertion";
  if (said.challenge !== toBase64Url(challenge)) return "the passkey signed something else";
  if (bytesToHex(data.subarray(0, 32)) !== bytesToHex(sha256(utf8ToBytes(rpId)))) {
    return "the passkey answered another site";
  }
  if (((data[32] ?? 0) & USER_PRESENT_AND_VERIFIED) !== USER_PRESENT_AND_VERIFIED) {
    return "the passkey did not verify its user";
  }
  const [message, signature] = [Uint8Array.from([...data, ...sha256(client)]), decoded(assertion.signature)];
  const signed =
    publicKey.kty === "RSA"
      ? await signedByRsa(publicKey, message, signature)
      : signedByP256(publicKey, message, signature, "der");
  return signed ? undefined : "the passkey's signature is false";
}

function clientData(bytes: Uint8Array) {
  try {
    return shape({ type: text, challenge: text })(parseJson(bytes), "clientDataJSON");
  } catch (error) {
    if (error instanceof FormError) return undefined;
    throw error;
  }
}
