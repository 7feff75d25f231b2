import { dataOf, type Http } from "./http.ts";
import type { Schema } from "./types.ts";

const WALLET = "/api/v1/wallets/{walletAddress}";
const SIGNATURES = "/api/v1/signatures";

/** The API takes the identity token in a header or in the body, and describes only the header. */
const identified = <Body extends object>(identityToken: string, body: Body) => ({ body: { ...body, identityToken } });

export function wallets(http: Http) {
  return {
    standing: (walletAddress: string): Promise<Schema<"Standing">> =>
      dataOf(http.GET(WALLET, { params: { path: { walletAddress } } })),

    /** How far a report of theft has come through `forwarder`, which is the service's relay unless given. */
    report: (walletAddress: string, forwarder?: string): Promise<Schema<"ReportState">> =>
      dataOf(http.GET(`${WALLET}/report`, { params: { path: { walletAddress }, query: { forwarder } } })),

    /** Has the service send a step of a report, and pay for it. */
    relay: (walletAddress: string, body: Schema<"RelayedStep">) =>
      dataOf(http.POST(`${WALLET}/report`, { params: { path: { walletAddress } }, body })),

    /** This and the next two give an authorisation, which a wallet of the profile hands to the profile contract. */
    createAttestation: (identityToken: string, body: Schema<"NewAttestation">) =>
      dataOf(http.POST(`${SIGNATURES}/create-attestation`, identified(identityToken, body))),

    registerAddress: (identityToken: string, body: Schema<"WhichProfile"> = {}) =>
      dataOf(http.POST(`${SIGNATURES}/register-address`, identified(identityToken, body))),

    createSlash: (identityToken: string, body: Schema<"NewSlash">) =>
      dataOf(http.POST(`${SIGNATURES}/create-slash`, identified(identityToken, body))),
  };
}
