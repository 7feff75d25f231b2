import type { Schema } from "../../client";

const number = (count: number) => count.toLocaleString("en");
const readers = (count: number) => `${number(count)} ${count === 1 ? "reader" : "readers"}`;

export const rounds = {
  title: "Acknowledgements",
  collecting: "Collecting acknowledgements",
  progress: ({ acknowledged, expected, others }: Schema<"Completion">) =>
    expected > 0 ? `${number(acknowledged)} of ${number(expected)} acknowledged` : `${number(others)} acknowledged`,
  others: (count: number) => `${number(count)} more acknowledged without being asked.`,
  anchoring: "The round is closed. The permanent record is being made.",

  whoReads: "Who reads",
  everyone: (count: number) => `Everyone (${number(count)})`,
  everyoneHint: "Today’s members. Whoever joins later can be added.",
  send: (count: number) => `Send to ${readers(count)}`,
  replaces: (title: string) =>
    `This cancels “${title}”. Close that round first to keep its acknowledgements on permanent record.`,

  add: "Add readers",
  addText: "Each gets an email. Those who were asked already do not get another.",
  ask: "Ask to read",
  asked: (done: number, all: number) => `${number(done)} of ${number(all)} asked.`,
  keepOpen: "Keep this page open.",
  askAgain: "Send again to ask the rest. Nobody gets a second email.",
  remind: "Remind the rest",
  remindTitle: "Remind those who have not acknowledged?",
  remindText: (count: number) => `An email goes to ${readers(count)}.`,
  reminded: (count: number) => `A reminder is on its way to ${readers(count)}.`,
  close: "Close the round",
  closeTitle: "Close this round?",
  closeText: "Nobody can acknowledge afterwards, and the result goes on permanent record. This cannot be undone.",
  missing: (count: number) => `${readers(count)} ${count === 1 ? "has" : "have"} not acknowledged yet.`,
  cancelText: "Nobody can acknowledge afterwards, and no permanent record is made. This cannot be undone.",
  cancelReason: "Reason, shown to the readers (optional)",
  anyMember: "Any member can acknowledge, asked or not.",
  readerPage: "Open the readers’ page",
  copyLink: "Copy its link",

  readers: "Readers",
  filter: "Show",
  anyState: "All readers",
  states: { PENDING: "Not acknowledged", ACKNOWLEDGED: "Acknowledged" },
  unexpected: "was not asked",
  search: "Find a reader",
  nobody: "Nobody is on this list.",
  export: "Export as CSV",
  removeText: "They are no longer counted or reminded. As a member, they can still acknowledge.",
  showTrail: "Show the audit trail",
  hideTrail: "Hide the audit trail",

  reading: {
    signInReason: "Sign in with the address that received the email, to read the document and acknowledge it.",
    asks: "asks you to read",
    sent: "shared with you",
    yours: "Your acknowledgement",
    acknowledge: "I have read this document",
    meaning: (name: string) => `You confirm as ${name}. The time is recorded, and this cannot be undone.`,
    openFirst: "Open your copy of the document first.",
    done: "You have acknowledged this document",
    recordedAt: "Recorded on",
    nothingMore: "There is nothing more to do.",
    saveRecord: "Save your record",
    keepBoth: "Keep it with the document. With the two, anyone can check your acknowledgement.",
    evidenceAdds: "The evidence adds the permanent record. It covers every reader, so it can be large.",
    pane: {
      matches: "This is the exact file that you were asked to read",
      differs: "This is not the file to be read",
      storedDiffers: "It cannot be acknowledged. Reload the page; if this stays, tell the company.",
    },
    notFound: { title: "There is nothing to acknowledge here", text: "Check that you opened the whole link." },
    unavailable: {
      closed: { title: "This round is closed", text: "You can still read the document, but not acknowledge it." },
      cancelled: { title: "This document was cancelled", text: "It takes no more acknowledgements." },
      replaced: { title: "This document was replaced", text: "It takes no more acknowledgements." },
      draft: { title: "This document is not ready", text: "The company has yet to send its file. Come back later." },
    },
  },
};
