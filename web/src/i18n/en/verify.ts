/** What every page needs to show a verdict. */
export const verify = {
  checking: "Verifying…",
  verdicts: {
    VALID: { title: "Verified", text: "Every check passed, and nothing has changed." },
    UNKNOWN: { title: "Not fully verified", text: "No check failed, but not all could be made." },
    INVALID: { title: "Verification failed", text: "Do not rely on this document. See what failed below." },
  },
  recordedAt: "Recorded on",
  walletReplaced: "Wallet changed by the company after the first request",
  round: {
    checks: {
      file: "The file is the one that was acknowledged",
      signatures: "The issuer vouches for each acknowledgement",
      completion: "The round was closed",
    },
  },
  whatWasChecked: "What was checked",
  outcomes: { PASS: "Passed", FAIL: "Failed", UNKNOWN: "Undecided", SKIPPED: "Not checked" },
  checks: {
    auditChain: "The audit trail is unbroken",
    history: "The events follow the rules",
    records: "The service’s records agree with the trail",
    file: "The file is the one that was signed",
    signatures: "Each signature is genuine",
    completion: "Everyone has signed",
    receipts: "The issuer vouches for each event",
    manifest: "The evidence file is whole",
    issuer: "The issuer is the expected one",
    registry: "The public registry is authentic",
    anchor: "The document is in the public registry",
    seal: "Nothing has changed since the PDF was sealed",
    custody: "No wallet was reported stolen before it signed",
  },
};
