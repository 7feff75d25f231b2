import type { History } from "../history/state";
import { type ChainNode, unlessNodeFails } from "../node";
import { Registry } from "../registry";
import { type Finding, fail, pass, skipped, unknown } from "../report";

interface Anchoring {
  registry: Finding;
  anchor: Finding & { at?: string };
}

export async function checkAnchor(history: History, node: ChainNode | undefined): Promise<Anchoring> {
  if (!node) return { registry: skipped("no node was given"), anchor: skipped("no node was given") };
  const address = history.domain.verifyingContract;
  const registry = await unlessNodeFails(async () => {
    const found = await Registry.at(node, address);
    if (found) return found;
    const tooEarly = (await node.code(address)) === "0x" && (await node.height()) < (history.anchor?.blockNumber ?? 0);
    return tooEarly ? unknown("the node is short of the anchor's block") : fail(`${address} is not a registry`);
  });
  if (!(registry instanceof Registry)) {
    return { registry, anchor: unknown("there is no registry to ask") };
  }
  return {
    registry: pass(`${address} has the registry's code`),
    anchor: await unlessNodeFails(() => findAnchor(history, registry, node)),
  };
}

async function findAnchor(history: History, registry: Registry, node: ChainNode) {
  const { documentId, documentHash, evidenceRoot, anchor } = history;
  if (!evidenceRoot) return skipped("the document is not complete");
  // Read first: a node that catches up between the two questions must not look like a denial.
  const height = await node.height();
  const at = (await registry.anchoredAt(documentId, documentHash, evidenceRoot))?.toISOString();
  if (at) return { ...pass(`anchored at ${at}`), at };
  if (!anchor) return skipped("the document is not anchored yet");
  if (height < anchor.blockNumber) return unknown(`the node is short of block ${anchor.blockNumber}`);
  return fail("the registry does not have the anchor that the events tell of");
}
