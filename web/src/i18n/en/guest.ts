export const guest = {
  intro: "You need no account: a code sent to your email confirms that it is you.",
  begin: "Continue to sign",
  send: "Send me a code",
  sendAgain: "Send a new code",
  sendIn: (seconds: number) => `New code in ${seconds > 90 ? `${Math.ceil(seconds / 60)} min` : `${seconds} s`}`,
  codeGoesTo: (email: string) => `The code goes to ${email}.`,
  code: "Six-digit code",
  sixDigits: "The code has six digits",
  codeSent: (email: string) => `Sent to ${email}. It works for 10 minutes, on this device only.`,
  verified: (email: string) => `You have confirmed ${email}.`,
  sign: "Sign the document",
  signByPasskey: "Sign with a passkey",

  problems: {
    wrongCode: (left: number) => ({
      title: "That is not the code",
      text: `Check the latest email. You have ${left} ${left === 1 ? "try" : "tries"} left.`,
    }),
    locked: { title: "Too many wrong tries", text: "That code no longer works. Ask for a new one." },
    expired: { title: "The code has expired", text: "Ask for a new one." },
    tooSoon: {
      title: "It is too soon for another code",
      text: "You can ask again when the countdown ends. A code that another device asked for does not work here.",
    },
    elsewhere: {
      title: "You continued on another device",
      text: "Finish there, or start over here with a new code.",
    },
    otherBrowser: {
      title: "This was started in another browser or window",
      text: "Finish there, or choose “Sign a file” above to start again.",
    },
    consentChanged: { title: "The wording has changed", text: "Nothing was signed. Read it and tick the box again." },
    noPasskey: {
      title: "No passkey was used",
      text: "It may be on another device. Try again, or sign with a code.",
    },
    passkeyRefused: {
      title: "The passkey was not accepted",
      text: "It has to be unlocked with your fingerprint, face or PIN. Try again, or sign with a code.",
    },
  },

  enrol: {
    offer:
      "Next time, skip the code: a passkey lets you sign with your fingerprint, face or PIN. Create one only on a device of your own.",
    create: "Create a passkey",
    done: "Your passkey is ready for the next document.",
    failed: "No passkey was created",
    stands: "Your signature stands. You can try again within an hour of signing, or go on using codes.",
  },

  self: {
    title: "Sign a file of your own",
    intro: "You need no account. The file stays on your device: we receive only its fingerprint.",
    envelopeIntro:
      "This link was made for one file. Choose it, and we will check that it is the right one. It stays on your device.",
    file: "The file to sign",
    documentTitle: "Title (optional)",
    name: "Your full name",
    email: "Your email address",
    emailHint: "You will confirm it with a code.",
    submit: "Continue",
    differs: {
      title: "This is not the file to be signed",
      text: "Even saving or printing it again changes a file. Choose exactly the one that this was started for.",
    },
    noCheck:
      "The check that you are a person did not work. Check your connection, and allow it in any content blocker.",
    yours: "Your own document",
    pickAgain: "We never had the file. Choose it again to see it here. It stays on your device.",
    correct: "Correct my name or email",
    afresh: "Sign a file of your own",
    erase: {
      open: "Erase my data",
      title: "Erase your data?",
      text: "We will erase your name, email and IP address from this document, and this link will stop working. If you have signed, your passkeys are forgotten too, and the signature stays on record without your name: download the receipt and the evidence first. This cannot be undone.",
      confirm: "Erase for good",
    },
    deadEnds: {
      disabled: {
        title: "This site does not offer signing your own files",
        text: "To sign a document that a company sent you, open the link in its email.",
      },
      taken: {
        title: "This link has already been used",
        text: "It works in the first browser that uses it, until the file is signed. If you signed, the link to your evidence comes by email.",
      },
      expired: {
        title: "This link has expired, or is incomplete",
        text: "It lasts seven days. Get a new one where you got this, or start with the file itself.",
      },
    },
  },
};
