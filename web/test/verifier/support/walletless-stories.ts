import type { foundCompany } from "./company";
import { Authenticator } from "./devices";
import { DOCUMENT, walletOf } from "./events";
import { idOf } from "./files";
import { invitedGuest, selfServiceGuest } from "./guest";
import type { Stack } from "./stack";

type Draft = Awaited<ReturnType<typeof foundCompany>>;

/** Evidence and receipts as the service issues them, all of the same `DOCUMENT`. */
export async function playWalletless(stack: Stack, draft: Draft) {
  const devices = { eva: new Authenticator("ES256"), rui: new Authenticator("RS256") };
  const enrol = async (name: keyof typeof devices) => {
    const guest = await selfServiceGuest(stack, name);
    await (await guest.typeCode())();
    await guest.enrol(devices[name]);
    return guest;
  };
  const [guest] = await Promise.all([enrol("eva"), enrol("rui")]);
  const { receipts, ...ofMixed } = await mixed(stack, draft, devices);
  const { receipts: ofReaders, ...ofRound } = await round(draft);
  const files = { ...ofMixed, ...ofRound, selfService: await guest.anchoredEvidence() };
  return { files, receipts: { ...receipts, ...ofReaders } };
}

async function mixed(stack: Stack, draft: Draft, devices: Record<"eva" | "rui", Authenticator>) {
  const document = await draft();
  const byMail = (name: string, order?: number) => ({ method: "EMAIL", name, email: `${name}@example.com`, order });
  await document.askAll({
    ana: { userId: idOf("ana"), walletAddress: walletOf("ana").address, order: 1 },
    lia: byMail("lia"),
    eva: byMail("eva", 2),
    rui: byMail("rui", 5),
  });
  const guest = (name: string, email = `${name}@example.com`) => invitedGuest(stack, document.signerPath(name), email);
  await document.readdress("lia", "lia@example.org");
  const liaSigns = await (await guest("lia", "lia@example.org")).typeCode();
  await document.sign("ana");
  const answer = await liaSigns();
  const eva = await guest("eva");
  await eva.signWith(devices.eva);
  await (await guest("rui")).signWith(devices.rui);
  const mixed = await document.anchoredEvidence();
  const guestsCopy = await eva.anchoredEvidence();
  const receipts = {
    wallet: await document.receipt("ana"),
    code: await document.receipt("lia"),
    es256: await document.receipt("eva"),
    rs256: await document.receipt("rui"),
    inAnswer: { data: answer },
  };
  await document.erase("eva");
  const erased = await document.receipt("eva");
  return { mixed, guestsCopy, mixedErased: await document.evidence(), receipts: { ...receipts, erased } };
}

async function round(draft: Draft) {
  const document = await draft(DOCUMENT, "ACKNOWLEDGEMENT");
  await document.expect("ana", "bia", "caio");
  await document.acknowledge("ana");
  const reader = await document.receipt("ana");
  await document.remove("caio");
  await document.acknowledge("davi");
  const openRound = await document.evidence();
  await document.close();
  const round = await document.anchoredEvidence();
  const readersCopy = await document.evidence("davi");
  await document.erase("ana");
  const receipts = { reader, erasedReader: await document.receipt("ana") };
  return { openRound, round, readersCopy, roundErased: await document.evidence(), receipts };
}
