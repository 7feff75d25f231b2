import type { SecretValue } from "aws-cdk-lib";

/** Each but `release` is the template's parameter of the same name, and has its default. */
export interface RubricaProps {
  /** A release folder, with `template.yaml` and `functions/`. */
  readonly release: string;

  /** 84532 for Base Sepolia, 8453 for Base. */
  readonly chainId?: number;
  /** JSON-RPC endpoints of that chain, separated by commas. */
  readonly rpcUrls: SecretValue;
  /** What `rubrica admin deploy-registry` printed. Without it, the service is off. */
  readonly registryAddress?: string;
  /** How many sending keys the stack makes. */
  readonly lanes?: 1 | 2 | 3 | 4;

  /** The Privy app whose tokens are accepted. Give this or `jwtIssuer`. */
  readonly privyAppId?: string;
  /** The `iss` of an OIDC provider whose tokens are accepted in place of Privy's. */
  readonly jwtIssuer?: string;
  readonly jwtAudience?: string;
  readonly jwksUrl?: string;
  /** The provider's public key, as the base64 of its PEM form. No keys are then fetched. */
  readonly jwtPublicKey?: string;
  /** An OIDC issuer that the pages offer to sign in with. It needs `oidcClientId`. */
  readonly oidcIssuer?: string;
  readonly oidcClientId?: string;
  /** The token subjects that may create companies. */
  readonly operators?: readonly string[];

  /** The sender of all mail. SES must have verified it, or its domain. */
  readonly mailFrom: string;
  /** How many `notify` invocations run at once. */
  readonly mailConcurrency?: 2 | 5 | 10 | 25;
  /** The origin that mails link to, if not the stack's CloudFront domain. */
  readonly webUrl?: string;
  /** An ACM certificate in us-east-1, with which the stack's CloudFront serves `webUrl`. */
  readonly webCertificateArn?: string;

  /** Whether anyone may sign a file of their own, without a company. */
  readonly selfService?: boolean;
  /** A Cloudflare Turnstile widget that guards self-service. It needs `turnstileSecretArn`. */
  readonly turnstileSiteKey?: string;
  /** A secret whose text is that widget's secret key. */
  readonly turnstileSecretArn?: string;

  /** An RFC 3161 time-stamp authority. With one, no seal is made without its stamp. */
  readonly tsaUrl?: string;
  /** The URLs of OpenTimestamps calendars. */
  readonly otsCalendars?: readonly string[];
  /** Whether self-service signers may have a seal in the service's name. */
  readonly selfServicePlatformSeal?: boolean;

  /** What `rubrica admin deploy-stolen-wallets` printed. "pending" only makes the relay key. */
  readonly stolenWalletsAddress?: string;
  /** Transactions a day that the relay key pays for; 0 turns the relay off. */
  readonly relayDailyLimit?: number;
  /** What `rubrica admin deploy-profiles` printed. "pending" makes the key that it needs. */
  readonly profilesAddress?: string;
  /** The token subjects that may record disputes, besides the operators. */
  readonly slashers?: readonly string[];

  /** The name in mails and in the EIP-712 domain of new documents. */
  readonly serviceName?: string;
  /** Days between reminders; 0 sends none. */
  readonly reminderDays?: number;
  /** Calls a minute for one signer; 0 is no limit. */
  readonly signRateLimit?: number;
  /** Calls a minute to the public routes for one address; 0 is no limit. */
  readonly publicRateLimit?: number;
  /** The most that an anchor may offer for a unit of gas. */
  readonly maxFeeGwei?: number;
  /** How long a transaction waits before it is outbid. */
  readonly replaceAfterSeconds?: number;

  /** Requests a second that the gateway lets through to each route. */
  readonly apiRateLimit?: number;
  readonly apiBurstLimit?: number;
  readonly logRetentionDays?: number;
  /** A mail address to subscribe to the alarms. */
  readonly alarmEmail?: string;
  /** The balance of a sending key below which an alarm sounds. */
  readonly lowBalanceEth?: number;

  /** ECC_SECG_P256K1 keys to send with in place of the stack's. */
  readonly sendingKeyArns?: readonly string[];
  /** An ECC_NIST_EDWARDS25519 key to sign receipts with in place of the stack's. */
  readonly receiptKeyArn?: string;
  /** An ECC_NIST_P256 key for the certificate authority in place of the stack's. */
  readonly caKeyArn?: string;
  /** An ECC_SECG_P256K1 key to relay reports of theft with in place of the stack's. */
  readonly relayKeyArn?: string;
  /** An ECC_SECG_P256K1 key to authorise profile records with in place of the stack's. */
  readonly authoriserKeyArn?: string;
  /** A secret whose text is the `id:secret` pairs to sign links with in place of the stack's. */
  readonly linkKeysSecretArn?: string;
  /** The table's new stream, after the table was restored under its own name. */
  readonly restoredStreamArn?: string;
}
