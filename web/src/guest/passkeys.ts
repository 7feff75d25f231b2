import type { Schema } from "../client";
import { type AskPasskey, base64url } from "../client/guest";

// WebAuthn's own JSON conversions are missing from many phones in use, and from password managers' stand-ins.

/** The browser gave no passkey. It does not tell whether there was none or the person said no. */
export class NoPasskeyError extends Error {}

export const hasPasskeys = () => "PublicKeyCredential" in window;

const bytesOf = (text: string) =>
  Uint8Array.from(atob(text.replaceAll("-", "+").replaceAll("_", "/")), (letter) => letter.charCodeAt(0));

async function answerTo<Response>(ask: () => Promise<Credential | null>) {
  try {
    const { rawId, response } = (await ask()) as PublicKeyCredential;
    return { id: base64url(rawId), response: response as Response };
  } catch (cause) {
    throw new NoPasskeyError("No passkey", { cause });
  }
}

export function askPasskey({ rpId, passkeyIds }: Schema<"Session">): AskPasskey {
  const allowCredentials = passkeyIds.map((id) => ({ type: "public-key" as const, id: bytesOf(id) }));
  return async (challenge) => {
    const { id, response } = await answerTo<AuthenticatorAssertionResponse>(() =>
      navigator.credentials.get({ publicKey: { challenge, rpId, allowCredentials, userVerification: "required" } }),
    );
    return {
      id,
      response: {
        authenticatorData: base64url(response.authenticatorData),
        clientDataJSON: base64url(response.clientDataJSON),
        signature: base64url(response.signature),
      },
    };
  };
}

export async function createPasskey(options: Schema<"CreationOptions">) {
  const { rp, user, challenge, pubKeyCredParams, timeout, authenticatorSelection } =
    options as unknown as PublicKeyCredentialCreationOptionsJSON;
  const publicKey = {
    rp,
    user: { ...user, id: bytesOf(user.id) },
    challenge: bytesOf(challenge),
    pubKeyCredParams,
    timeout,
    // Android synchronises only discoverable credentials between a person's devices.
    authenticatorSelection: { ...authenticatorSelection, residentKey: "preferred" as const },
  };
  const { id, response } = await answerTo<AuthenticatorAttestationResponse>(() =>
    navigator.credentials.create({ publicKey }),
  );
  return {
    id,
    rawId: id,
    type: "public-key",
    response: {
      attestationObject: base64url(response.attestationObject),
      clientDataJSON: base64url(response.clientDataJSON),
    },
  };
}
