import { listOf, shape, smallCount, time, uuid } from "../form";
import { type History, openParty, type Party, rule, step } from "./state";

export function joinGroup(history: History, { order }: Party): void {
  if (order === null) return;
  rule(order >= history.groupReached, "it adds a signer to a group whose turn has passed");
  history.unsigned.set(order, (history.unsigned.get(order) ?? 0) + 1);
}

/** The party has signed, or was removed. */
export function leaveGroup({ unsigned }: History, { order }: Party): void {
  if (order === null) return;
  const left = (unsigned.get(order) ?? 0) - 1;
  if (left > 0) unsigned.set(order, left);
  else unsigned.delete(order);
}

export function takeTurn(history: History, order: number | null): void {
  if (order === null) return;
  for (const group of history.unsigned.keys()) rule(group >= order, `group ${group} had yet to sign`);
  history.groupReached = Math.max(history.groupReached, order);
}

export const groupOpened = step(shape({ order: smallCount }), (history, { order }) => takeTurn(history, order));

export const invited = step(shape({ signerIds: listOf(uuid), expiresAt: time }), (history, { signerIds }) => {
  for (const id of signerIds) openParty(history, id);
});
