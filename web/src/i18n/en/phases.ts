export const phases = {
  first: "Step 1 of 2. You sign now, wait one to four minutes, and confirm. This guards against scams.",
  waiting: "Step 1 is done. The document is not signed yet.",
  opensIn: "You can confirm in",
  mayLeave: "You may close this page, and come back by the link in your email.",
  second: "Step 2 of 2. Confirm to sign the document.",
  closesAt: (time: string) => `You have until ${time}.`,
  confirm: "Confirm my signature",
  confirmWith: (name: string) => `Confirm with ${name}`,
  notYou: "Not you, or changed your mind?",
  stop: "Stop",
  ended: {
    stopped: { title: "The signing was stopped", text: "The document was not signed. You can start again." },
    lapsed: { title: "The time to confirm has ended", text: "The document was not signed. You can start again." },
  },
  someoneElse: "If you did not begin it, someone else may have your wallet.",
};
