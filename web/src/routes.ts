import type { CompanyPath, DocumentPath, SignerPath } from "./client";

export const routes = {
  company: ({ companyId }: CompanyPath) => `/companies/${companyId}`,
  webhooks: ({ companyId }: CompanyPath) => `/companies/${companyId}/webhooks`,
  document: ({ companyId, documentId }: DocumentPath) => `/companies/${companyId}/documents/${documentId}`,
  sign: ({ companyId, documentId, signerId }: SignerPath) => `/sign/${companyId}/${documentId}/${signerId}`,
  acknowledge: ({ companyId, documentId }: DocumentPath) => `/acknowledge/${companyId}/${documentId}`,
  stolen: "/stolen",
  /** Where someone else pays for a step of a report. */
  payForReport: "/stolen/pay",
  wallet: "/wallet",
  profile: "/profile",
  reference: "/reference",
  /** The redirect URI that an OIDC issuer has on record. */
  signedIn: "/oidc/callback",
};
