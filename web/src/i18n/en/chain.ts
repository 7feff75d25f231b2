export const chain = {
  off: { title: "This site does not offer this", text: "Whoever runs it has not turned it on." },
  accountWallet: "my account’s wallet",
  noWallet:
    "This browser has no wallet. Open this page in the browser that has it, or in your wallet app’s own browser.",
  working: "Confirm in your wallet if it asks. The network may then take a moment.",
  problems: {
    refused: "You did not confirm. When you are ready, try again.",
    busy: "Your wallet is already asking you something. Open it, answer, and try again.",
    silent: "Your wallet did not answer. Open and unlock it, then try again.",
    failed: "Your wallet could not do it. Check that it is unlocked and try again.",
    signInClosed: "Sign in to use your account’s wallet.",
    wrongSignIn: "This step needs another wallet than that of the account you are signed in with.",
    wrongAccount: (expected: string) =>
      `This step needs the account ${expected}. Switch to it in your wallet and try again.`,
    wrongNetwork: (network: string) => `Switch your wallet to the network ${network} and try again.`,
    noFunds: "The wallet has too little ether for the network’s fee. Nothing was sent.",
    reverted:
      "The public record would refuse this, so nothing was sent. The signature may be wrong or too old, or the step may be done already.",
    costly: "This would cost far more than it should, so nothing was sent.",
    noContract:
      "Your wallet does not find the public record on its network, so nothing was sent. Check its network settings.",
    unseen: "It was sent, but is not on record yet. Wait a little, and look in your wallet before you send it again.",
    undeployed:
      "This smart wallet has never been used on this network, so its signature cannot be checked. Make any transaction with it first.",
    noIdentity: "Your sign-in does not tell us which accounts are yours, so this cannot be done here.",
    noRight: "You do not have the right to record disputes. Whoever runs this site grants it.",
  },
};
