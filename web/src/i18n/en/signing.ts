export const signing = {
  asks: "asks you to read and sign",
  sent: "sent you",
  signer: "Signer",
  role: "Signing as",
  deadline: "Sign by",
  parties: "Who signs",
  matches: "This is the exact file sent for signature",
  enlarge: "Enlarge",
  shrink: "Fit to the screen",
  saveCopy: "Save a copy",
  ownCopy: {
    title: "Open your copy",
    text: (company: string) =>
      `${company} gave you this document by other means. Choose that file, and we will check that it is the right one. It stays on your device.`,
    pick: "Your copy of the document",
  },
  copyDiffers: {
    title: "This is not the file to be signed",
    text: (company: string) =>
      `Even saving or printing it again changes a file. Choose it exactly as you received it, or ask ${company} for it again.`,
  },
  storedDiffers: {
    title: "The file does not match the request",
    text: (company: string) => `To protect you, it cannot be signed. Reload the page; if this stays, tell ${company}.`,
  },

  yourSignature: "Your signature",
  consent: "By signing, you agree to this document.",
  notChecked: "You can sign once the document has been opened and checked.",
  pickFirst: "You can sign once you have chosen your copy of the document.",
  waiting: "Waiting for your confirmation…",
  otherAccount: "Sign out of this account",
  methods: {
    privy: "Sign the document",
    privyNote: "You may be sent a code by email.",
    practiceName: "the practice wallet",
    practiceNote: "Practice only: it proves nothing.",
    wallet: (name: string) => `Sign with ${name}`,
    yourWallet: "your wallet",
    walletNote: "Confirm in your wallet. There is no fee.",
  },
  noMethod: {
    title: "This browser has no wallet",
    text: "Open your link in the browser that has your wallet, or in your wallet app’s own browser.",
    copy: "Copy my link",
  },
  decline: {
    open: "Decline",
    title: "Decline to sign?",
    text: (company: string) => `We will tell ${company}. To sign later, you will need a new request from them.`,
    reason: "Reason (optional)",
    confirm: "Decline to sign",
  },

  problems: {
    notSigned: "Nothing was signed",
    stolen: (company: string) => ({
      title: "This wallet was reported stolen",
      text: `It can no longer sign. Ask ${company} to resend the request to another wallet of yours.`,
    }),
    otherPhase: {
      title: "This step is no longer the one to take",
      text: "The document is not signed. Go on from the step shown here.",
    },
    refused: { title: "You did not confirm", text: "Nothing was signed. When you are ready, try again and confirm." },
    signInClosed: {
      title: "We still need to confirm that it is you",
      text: "Try again, and sign in with the address that received the request.",
    },
    busy: { title: "Your wallet is already asking you something", text: "Open it, answer, and try again." },
    silent: { title: "Your wallet did not answer", text: "Open and unlock it, then try again." },
    failed: {
      title: "Your wallet could not sign",
      text: "Nothing was signed. Check that it is unlocked and try again.",
    },
    changed: {
      title: "The document has just been changed",
      text: "Nothing was signed. Read it again before you sign.",
    },
    notYourTurn: {
      title: "Others sign before you",
      text: "Nothing was signed. We will email you when it is your turn.",
    },
    wrongAccount: (expected: string, found: string | undefined, company: string) => ({
      title: "Your wallet is on another account",
      text: `This request is for ${expected}${found ? `, not ${found}` : ""}. Switch to it in your wallet and try again. If you no longer have it, ask ${company} to resend the request to your new one.`,
    }),
    wrongSignIn: (found: string | null, expected: string) => ({
      title: found ? `You are signed in as ${found}` : "You are signed in with another account",
      text: `Sign out, then try again with ${expected}.`,
    }),
    otherWallet: (expected: string, company: string) => ({
      title: "This request is for another wallet",
      text: `Sign with the wallet ${expected}, or ask ${company} to resend the request to the wallet of your account.`,
    }),
    wrongNetwork: (network: string) => ({
      title: "Your wallet is on another network",
      text: `Switch it to the network ${network} and try again. This costs nothing.`,
    }),
    invalid: (expected: string) => ({
      title: "The signature was not accepted",
      text: `It has to come from the account ${expected}. Choose that one in your wallet and try again.`,
    }),
  },

  outcomes: {
    signed: { title: "You have signed", text: () => "We will email you when the document is complete." },
    complete: { title: "Signed by everyone", text: () => "The document is complete." },
    declined: {
      title: "You declined to sign",
      text: (company: string) => `${company} has been told. If you change your mind, ask them for a new request.`,
    },
    expired: { title: "The time to sign has ended", text: (company: string) => `Ask ${company} for a new link.` },
    cancelled: {
      title: "This document was cancelled",
      text: (company: string) => `${company} withdrew it. If there is a new version for you, it will come by email.`,
    },
    queued: { title: "Others sign before you", text: () => "We will email you when it is your turn." },
    preparing: {
      title: "The document is being replaced",
      text: (company: string) => `We will email you when ${company} has sent the new file.`,
    },
  },
  otherRole: "You also sign this document in another role, which has a link of its own in your email.",
  progress: {
    yours: "Your signature",
    everyone: "Everyone’s signatures",
    more: "others may still be asked",
    held: "someone declined",
    record: "Permanent record",
    recordLater: "Made after the last signature",
    recording: "Being made now…",
    recorded: "Public, and holds nothing personal",
  },

  signInReason: "Sign in to see this request, or open the link in your email again.",
  signInInstead: "Sign in instead",
  deadEnds: {
    expired: {
      title: "This link has expired",
      text: "Ask the company that sent it for a new one. If you had already signed, your signature stands.",
    },
    replaced: {
      title: "This link no longer works",
      text: "A newer link replaced it, or the request was withdrawn. Open the latest email about this document, or ask the company that sent it.",
    },
    notFound: {
      title: "We could not find this request",
      text: "The link may have been cut short. Open it again from your email, or ask the company that sent it.",
    },
    ended: {
      title: "This link no longer works",
      text: "It expired, or the name or address was corrected, or the data was erased. If you had already signed, your signature stands.",
    },
    erased: {
      title: "Your data has been erased",
      text: "This link no longer works. Any receipt or evidence that you downloaded can still be verified.",
    },
    linkOnly: {
      title: "This request opens only by its link",
      text: "It is signed with a code, not with an account. Open the link in the latest email about it.",
    },
    notYours: {
      title: "This request is for someone else",
      text: "Sign out and use the address that received it, or open the link in that email.",
    },
  },
};
