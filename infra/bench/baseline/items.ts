// The attributes that the baseline uses of the items that shared/store writes. A write carries the others along.

import type { Address, Hex } from "viem";
import type { Domain, Head, Inclusion, SignedMessage } from "./formats.ts";

export interface Item {
  pk: string;
  sk: string;
  format: number;
  dueShard?: string;
  dueAt?: string;
  statusKey?: string;
}

export interface DocumentItem extends Item {
  id: string;
  companyId: string;
  companyName: string;
  title: string;
  documentHash: Hex;
  file: { name: string; size: number; contentType: string; confirmed: boolean } | null;
  domain: Domain;
  supersedes: string | null;
  counts: { total: number; signed: number; declined: number; removed: number };
  listOpen: boolean;
  twoPhase?: boolean;
  turns?: object;
  cancellation: object | null;
  root: Head | null;
  anchor: { status: string; inclusion: Inclusion | null };
  head: Head;
  createdAt: string;
  updatedAt: string;
  version: number;
}

export interface SignerItem extends Item {
  id: string;
  documentId: string;
  companyId: string;
  userId: string;
  position: number;
  method: string;
  walletAddress: Address;
  walletBinding: string | null;
  walletReported?: boolean;
  signerRole: string;
  signerName: string | null;
  email: string | null;
  status: string;
  signature: Hex | null;
  signedMessage: SignedMessage | null;
  signedAt: string | null;
  declinedAt: string | null;
  verified: boolean;
  verifiedAt: string | null;
  createdAt: string;
  expiresAt: string;
  notBefore: string;
  followUpAt: string | null;
  version: number;
}

export interface EventItem extends Item {
  body: string;
  hash: string;
  personal: Record<string, { salt: string; value: string }>;
  receipt?: { kid: string; signature: string };
}

export interface MembershipItem extends Item {
  userId: string;
  role: string;
  verifiedWallets: Address[];
}

export interface KeyItem extends Item {
  kid: string;
  kty: string;
  crv: string;
  x: string;
}
