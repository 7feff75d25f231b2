import { numberToHex } from "viem";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { deployRegistry, nodeBefore } from "./support/chain";
import { anchored, created, DOCUMENT, DOMAIN, fullySigned, requested, signed, walletOf } from "./support/events";
import { type EvidenceFile, type Json, ofType, sha256 } from "./support/files";
import { Forger, rehashed } from "./support/forger";
import { eachRearrangement, eachValueChanged, sample, type Variant } from "./support/mutations";
import { type Stack, startStack } from "./support/stack";
import { onChain } from "./support/standing";
import { playStories } from "./support/stories";
import { type Given, inRust, inTypeScript, type Result, verify } from "./support/verifiers";

vi.setConfig({ testTimeout: 300_000, hookTimeout: 120_000 });

const forger = new Forger("forger");
let stack: Stack;
type Stories = Awaited<ReturnType<typeof playStories>>;
let files: Stories["files"];
let receipts: Stories["receipts"];
let forgersRegistry: Awaited<ReturnType<typeof deployRegistry>>;
let everything: Required<Given>;

beforeAll(async () => {
  stack = await startStack();
  ({ files, receipts } = await playStories(stack));
  forgersRegistry = await deployRegistry(stack.rpcUrl, forger.fingerprint);
  everything = { document: DOCUMENT, rpcUrl: stack.rpcUrl, keys: stack.keys, registry: stack.registry };
});

afterAll(() => stack?.stop());

describe("the service's evidence", () => {
  test.each<[keyof typeof files, Result["verdict"], object[]]>([
    ["demo", "VALID", [{ result: "PASS" }, { result: "PASS" }, { result: "PASS" }]],
    ["eventful", "VALID", [{ walletReplaced: false }, { signerName: "bia", walletReplaced: true }]],
    ["signersCopy", "VALID", [{ signerName: "ana" }, { signerName: "bia" }]],
    ["erased", "VALID", [{ signerName: "ana" }, { signerName: null, result: "PASS" }]],
    ["undeployedSafe", "VALID", [{ result: "PASS" }]],
    ["safeWithNewOwner", "VALID", [{ result: "PASS" }]],
    ["twoPhase", "VALID", [{ proof: "TWO_PHASE", result: "PASS", standing: { reportedStolenAt: null } }]],
    ["unfinished", "UNKNOWN", [{ status: "SIGNED" }, { status: "DECLINED" }, { status: "PENDING" }]],
    ["cancelled", "UNKNOWN", [{ status: "SIGNED" }, { status: "DECLINED" }, { status: "PENDING" }]],
  ])("%s is at best %s, and only with the document, a node and a pin", async (story, best, signers) => {
    // Every choice of inputs for one story, and for the others none, each that is needed left out, and each pin.
    for (const mask of story === "eventful" ? Array(16).keys() : [0, 0b1110, 0b1101, 0b0011, 0b0111, 0b1011]) {
      const given: Given = Object.fromEntries(Object.entries(everything).filter((_, bit) => mask & (1 << bit)));
      const verdict = given.document && given.rpcUrl && (given.keys || given.registry) ? best : "UNKNOWN";
      const result = await verify(files[story], given, Object.keys(given).join());
      expect(result).toMatchObject({ verdict, document: given.rpcUrl ? { signers } : {} });
    }
  });

  test.each<[string, () => Given, Partial<Result>]>([
    ["another document", () => ({ document: "Another." }), { file: "FAIL" }],
    ["the document before its edit", () => ({ document: "An earlier draft." }), { file: "FAIL" }],
    ["another's keys", () => ({ keys: forger.keys }), { issuer: "FAIL" }],
    ["another's registry", () => ({ registry: forgersRegistry.address }), { issuer: "FAIL" }],
    ["an address without code", () => ({ registry: walletOf("ana").address }), { issuer: "FAIL" }],
  ])("fails against %s", async (_, given, expected) => {
    expect(await verify(files.eventful, { ...everything, ...given() })).toMatchObject({
      verdict: "INVALID",
      ...expected,
    });
  });
});

describe("the service's evidence without wallets", () => {
  const mixed = [
    { proof: "EIP712", order: 1, role: "SIGNER", walletBinding: "ADMIN_ASSERTED" },
    { proof: "EMAIL_CODE", order: null, addressReplaced: true, walletAddress: null, walletBinding: null },
    { proof: "PASSKEY", order: 2, signerName: "eva" },
    { proof: "PASSKEY", order: 5 },
  ];
  const pending = { status: "PENDING", method: "SIGN_IN" };

  test.each<[keyof typeof files, Result["verdict"], object]>([
    ["mixed", "VALID", { signers: mixed, selfService: false }],
    ["guestsCopy", "VALID", { signers: mixed }],
    ["mixedErased", "VALID", { signers: [{}, {}, { signerName: null, result: "PASS" }, {}] }],
    ["selfService", "VALID", { selfService: true, signers: [{ signerName: "eva", proof: "EMAIL_CODE" }] }],
  ])("%s is %s", async (story, verdict, document) => {
    expect(await verify(files[story], everything)).toMatchObject({ verdict, document });
  });

  test.each<[keyof typeof files, Result["verdict"], (string | null)[]]>([
    ["openRound", "UNKNOWN", ["ana", "davi"]],
    ["round", "VALID", ["ana", "davi"]],
    ["readersCopy", "VALID", [null, "davi"]],
    ["roundErased", "VALID", [null, "davi"]],
  ])("%s is %s", async (story, verdict, names) => {
    const result = await verify(files[story], everything);
    expect(result).toMatchObject({ verdict, document: { kind: "ACKNOWLEDGEMENT" } });
    const readers = result.document?.signers ?? [];
    expect(readers.filter(({ result }) => result === "PASS").map(({ signerName }) => signerName)).toEqual(names);
    expect(readers.filter(({ result }) => result !== "PASS")).toMatchObject([pending]);
  });

  test.each<[keyof typeof receipts, object]>([
    ["wallet", { proof: "EIP712", signerName: "ana", walletAddress: walletOf("ana").address }],
    ["twoPhase", { proof: "TWO_PHASE", signerName: "fia" }],
    ["code", { proof: "EMAIL_CODE", signerName: "lia", email: "lia@example.org" }],
    ["inAnswer", { proof: "EMAIL_CODE", signerName: "lia" }],
    ["es256", { proof: "PASSKEY", signerName: "eva" }],
    ["rs256", { proof: "PASSKEY", signerName: "rui" }],
    ["erased", { proof: "PASSKEY", signerName: null, email: null }],
    ["reader", { proof: "ACKNOWLEDGEMENT", signerName: "ana", email: "ana@example.com", walletAddress: null }],
    ["erasedReader", { proof: "ACKNOWLEDGEMENT", signerName: null, email: null }],
  ])("the receipt %s is valid, with a node or without", async (name, receipt) => {
    for (const without of [{ keys: undefined }, { rpcUrl: undefined, registry: undefined }]) {
      expect(await verify(receipts[name], { ...everything, ...without })).toMatchObject({ verdict: "VALID", receipt });
    }
  });

  test("a receipt that has lost its resend does not name the former address", async () => {
    const events = receipts.code.events.filter(({ type }: Json) => type !== "DOCUMENT_SIGNATURE_RESENT");
    expect(events).toHaveLength(3);
    expect((await verify({ ...receipts.code, events }, everything)).receipt?.email).not.toBe("lia@example.com");
  });

  test.each(["es256", "reader"] as const)("the receipt %s is refused whichever value is changed", async (name) => {
    const variants = eachValueChanged(receipts[name].events).filter(([path]) => !path.endsWith("/personal"));
    for (const [label, events] of sample(variants, 20)) {
      const { verdict } = await verify({ ...receipts[name], events }, everything, label);
      expect.soft(verdict, label).toMatch(/INVALID|UNREADABLE/);
    }
  });
});

describe("a tampered file is refused", () => {
  const refused = ({ verdict }: Result, label: string) => expect.soft(verdict, label).toMatch(/INVALID|UNREADABLE/);

  async function refusedByBoth(
    variants: Variant[],
    cover: (variant: Json) => EvidenceFile,
    given = everything as Given,
  ) {
    for (const [label, variant] of variants) refused(await verify(cover(variant), given, label), label);
  }

  test("whichever value is changed", async () => {
    const variants = eachValueChanged(files.erased);
    const compared = sample(variants, 30);
    await refusedByBoth(compared, (file) => file);
    for (const variant of variants.filter((one) => !compared.includes(one))) {
      refused(await inTypeScript(variant[1], everything), variant[0]);
    }
  });

  test("whichever value is left out", async () => {
    const variants = eachValueChanged(files.erased, () => undefined);
    await refusedByBoth(sample(variants, 15), (file) => file);
  });

  test("whichever value is only spelled in upper case", async () => {
    const upper = (value: Json) => (typeof value === "string" ? value.toUpperCase().replace("0X", "0x") : value);
    const original = JSON.stringify(files.erased);
    const variants = eachValueChanged(files.erased, upper).filter(([, file]) => JSON.stringify(file) !== original);
    for (const [label, file] of sample(variants, 15)) {
      for (const verifier of [inRust, inTypeScript]) refused(await verifier(file, everything), label);
    }
  });

  test("wherever a member is added", async () => {
    const places = ({ events: [event], keys: [key], summary, manifest }: EvidenceFile) => ({
      event,
      key,
      summary,
      manifest,
      data: event.data,
      receipt: event.receipt,
      opening: event.personal["document.title"],
    });
    const variants = Object.keys(places(files.erased)).map((place): Variant => {
      const file = structuredClone(files.erased);
      (places(file) as Json)[place].added = "x";
      return [place, file];
    });
    await refusedByBoth(variants, (file) => file);
  });

  const rearranged = () => sample(eachRearrangement(files.erased.events), 12);
  // What `rehashed` makes anew would undo the change.
  const edited = () =>
    sample(
      eachValueChanged(files.erased.events).filter(
        ([path]) => !/^\/\d+\/(seq|hash|prevHash|commitments|personal$|receipt)/.test(path),
      ),
      12,
    );

  test("when its events are dropped, swapped, repeated or cut short", async () => {
    await refusedByBoth(rearranged(), (events) => ({ ...files.erased, events }));
  });

  test("when every hash is computed again", async () => {
    await refusedByBoth([...rearranged(), ...edited()], (events) => rehashed({ ...files.erased, events }));
  });

  test("under the true keys, when a forger signs it all again", async () => {
    const given = { ...everything, registry: undefined };
    await refusedByBoth([...rearranged(), ...edited()], (events) => forger.issue(events), given);
  });

  test("under the true registry, when a forger signs it all again", async () => {
    const given = { ...everything, keys: undefined };
    for (const [label, events] of [...rearranged(), ...edited()]) {
      // Not always INVALID: the registry cannot be asked if the events name no chain, or another.
      expect.soft((await verify(forger.issue(events), given, label)).verdict, label).not.toBe("VALID");
    }
  });

  test("when a forger signs only the manifest of what is left", async () => {
    const file = rehashed({ ...files.erased, events: files.erased.events.slice(0, -1) });
    const resealed = forger.seal({ ...file, keys: [...file.keys, forger.jwk] });
    expect(await verify(resealed, everything)).toMatchObject({ receipts: "PASS", manifest: "PASS", issuer: "FAIL" });
  });
});

describe("a forger's own story", () => {
  const byForgersKeys = () => ({ document: DOCUMENT, rpcUrl: stack.rpcUrl, keys: forger.keys });

  async function story(verifyingContract: string, ...ending: Json[]) {
    const domain = { ...DOMAIN, chainId: stack.chainId, verifyingContract };
    return forger.issue([
      created(domain),
      requested(["ana"]),
      await signed("ana", { domain }),
      fullySigned(1),
      ...ending,
    ]);
  }

  test("anchored in the forger's registry, is told from the truth by the pin alone", async () => {
    const file = await story(forgersRegistry.address, anchored());
    await forgersRegistry.anchor(file);
    const pinned = (pin: Given) => verify(file, { document: DOCUMENT, rpcUrl: stack.rpcUrl, ...pin });
    expect(await pinned({ registry: forgersRegistry.address })).toMatchObject({ verdict: "VALID" });
    expect(await pinned({})).toMatchObject({ verdict: "UNKNOWN", issuer: "UNKNOWN", anchor: "PASS" });
    for (const pin of [{ keys: stack.keys }, { registry: stack.registry }]) {
      expect(await pinned(pin)).toMatchObject({ verdict: "INVALID", issuer: "FAIL", document: null });
    }
    const untold = await verify(await story(forgersRegistry.address), byForgersKeys());
    expect(untold).toMatchObject({ verdict: "VALID", anchor: "PASS" });
  });

  test("has no anchor in the true registry", async () => {
    expect((await verify(await story(stack.registry, anchored()), byForgersKeys())).anchor).toBe("FAIL");
    expect((await verify(await story(stack.registry), byForgersKeys())).anchor).toBe("SKIPPED");
  });

  test("is undecided if its anchor is in a block that the node has not reached", async () => {
    const file = await story(stack.registry, anchored({ blockNumber: 1_000_000 }));
    expect((await verify(file, byForgersKeys())).anchor).toBe("UNKNOWN");
  });

  test("cannot name another contract as its registry", async () => {
    const safe = files.safeWithNewOwner.summary.signatures[0].walletAddress;
    expect(await verify(await story(safe, anchored()), byForgersKeys())).toMatchObject({ registry: "FAIL" });
    expect(await verify(files.demo, { ...everything, registry: safe })).toMatchObject({ issuer: "FAIL" });
  });

  test("cannot put other bytes in a Safe's mouth", async () => {
    const file = structuredClone(files.safeWithNewOwner);
    ofType(file, "SIGNED")[0].data.proof.signature = "0x1234";
    expect((await verify(forger.issue(file.events), byForgersKeys())).signatures).toBe("FAIL");
  });
});

describe("what the chain says of a wallet", () => {
  const COMMENTS = ["Não pagou <b>", "\ufeff\0as it was written\0"];
  let [reportedStolenAt, profiles] = ["", ""];

  beforeAll(async () => {
    const fia = await onChain(stack, "fia");
    profiles = await fia.deployProfiles(walletOf("gil").address, COMMENTS);
    reportedStolenAt = await fia.reportStolen(stack.stolenWallets);
  });

  /** More signers than one call asks about, with these two last. */
  async function story(contracts: unknown, at = reportedStolenAt) {
    const domain = { ...DOMAIN, chainId: stack.chainId, verifyingContract: stack.registry };
    const names = [..."1234567", "gil", "fia"];
    const signatures = await Promise.all(names.map(async (name) => ({ ...(await signed(name, { domain })), at })));
    return forger.seal({ ...forger.issue([created(domain), requested([...names, "ana"]), ...signatures]), contracts });
  }
  const verifyStory = async (...told: Parameters<typeof story>) => {
    const { custody, document } = await verify(await story(...told), { rpcUrl: stack.rpcUrl, keys: forger.keys });
    return { custody, standings: document?.signers.slice(-3).map(({ standing }) => standing) };
  };

  test("a later report of theft is shown, and voids nothing", async () => {
    expect(await verify(files.twoPhase, everything)).toMatchObject({
      verdict: "VALID",
      document: { signers: [{ result: "PASS", standing: { reportedStolenAt } }] },
    });
  });

  test("an earlier report leaves the signature in doubt, and accounts and disputes do not", async () => {
    const contracts = { stolenWallets: stack.stolenWallets, profiles };
    const disputes = COMMENTS.toReversed().map((comment) => ({ authorProfileId: 1, comment }));
    const standings = [
      { reportedStolenAt: null, profileId: null, disputeCount: 2, disputes },
      { reportedStolenAt, profileId: 1, attestations: [{ service: "x.com", account: "783214" }] },
      null,
    ];
    expect(await verifyStory(contracts)).toMatchObject({ custody: undefined, standings });
    const after = reportedStolenAt.replace(".000", ".001");
    expect(await verifyStory(contracts, after)).toMatchObject({ custody: "UNKNOWN", standings });
  });

  test("a contract that does not answer is not taken to say no", async () => {
    for (const stolenWallets of [walletOf("gil").address, profiles]) {
      expect(await verifyStory({ stolenWallets })).toEqual({ custody: "UNKNOWN", standings: [null, null, null] });
    }
  });

  test("the contracts cannot be taken out of a file, and no verdict on a forgery shows them", async () => {
    const contracts = { ...files.twoPhase.contracts, stolenWallets: null };
    const forged = [
      { ...files.twoPhase, contracts },
      forger.seal({ ...forger.issue(files.twoPhase.events), contracts }),
    ];
    for (const file of forged)
      expect(await verify(file, everything)).toMatchObject({ verdict: "INVALID", document: null });
  });
});

describe("a node", () => {
  const error = { error: { code: -32000, message: "missing trie node" } };
  const undecided = {
    verdict: "UNKNOWN",
    signatures: "UNKNOWN",
    issuer: "UNKNOWN",
    registry: "UNKNOWN",
    anchor: "UNKNOWN",
  };
  type Answer = Parameters<typeof nodeBefore>[1];

  test("that is down decides nothing", async () => {
    const { server, url } = await nodeBefore(stack.rpcUrl, () => undefined);
    server.removeAllListeners("request").on("connection", (socket) => socket.destroy());
    expect(await verify(files.undeployedSafe, { ...everything, rpcUrl: url })).toMatchObject(undecided);
  });

  test.each<[string, Answer]>([
    ["is on another chain", (method) => (method === "eth_chainId" ? { result: "0x1" } : undefined)],
    ["only has errors", () => error],
    ["answers nonsense", (method) => (method === "eth_chainId" ? undefined : { result: "nonsense" })],
  ])("that %s decides nothing", async (_, answer) => {
    const { url } = await nodeBefore(stack.rpcUrl, answer);
    expect(await verify(files.undeployedSafe, { ...everything, rpcUrl: url })).toMatchObject(undecided);
  });

  test.each<[string, string, object]>([
    ["has no old state", "eth_call", error],
    ["has no old blocks", "eth_getBlockByNumber", { result: null }],
  ])("that %s can only ask a Safe's present owners", async (_, lacking, answer) => {
    const old = [files.undeployedSafe, files.safeWithNewOwner].map((file) =>
      numberToHex(ofType(file, "SIGNED")[0].data.proof.block.number),
    );
    const { url } = await nodeBefore(stack.rpcUrl, (method, params) =>
      method === lacking && old.some((block) => params.includes(block)) ? answer : undefined,
    );
    const given = { ...everything, rpcUrl: url };
    expect((await verify(files.undeployedSafe, given)).verdict).toBe("VALID");
    expect(await verify(files.safeWithNewOwner, given)).toMatchObject({ verdict: "UNKNOWN", signatures: "UNKNOWN" });
  });

  test("that has another block at a proof's height can only ask a Safe's present owners", async () => {
    const file = structuredClone(files.safeWithNewOwner);
    ofType(file, "SIGNED")[0].data.proof.block.hash = sha256("orphan");
    expect((await verify(forger.issue(file.events), { rpcUrl: stack.rpcUrl })).signatures).toBe("UNKNOWN");
  });
});
