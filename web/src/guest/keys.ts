import type { Rubrica, SignerPath } from "../client";
import type { GuestSession } from "../client/guest";
import { within } from "../within";

const STORE = "keys";
/** Some browsers never answer when they have IndexedDB turned off. */
const PATIENCE = 5000;

/** By signer or envelope. Where the browser refuses IndexedDB, a key lasts until the page is closed. */
const inMemory = new Map<string, CryptoKeyPair>();

/** The key stored under `id`, which `offered` becomes if there is none. One transaction, so that two tabs agree. */
function stored(id: string, offered?: CryptoKeyPair): Promise<CryptoKeyPair | undefined> {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open("rubrica");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    opening.onerror = () => reject(opening.error);
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, offered ? "readwrite" : "readonly");
      const found = transaction.objectStore(STORE).get(id);
      found.onsuccess = () => offered && !found.result && transaction.objectStore(STORE).add(offered, id);
      transaction.oncomplete = () => resolve(found.result ?? offered);
      transaction.onabort = () => reject(transaction.error);
      opening.result.close();
    };
  });
}

async function lookUp(id: string, offered?: CryptoKeyPair) {
  const key =
    inMemory.get(id) ?? (await within(PATIENCE, stored(id, offered), new Error("IndexedDB")).catch(() => offered));
  if (key) inMemory.set(id, key);
  return key;
}

export const keptKey = (id: string) => lookUp(id);

/** Keeps `key` under `id` unless one is there already, and gives the one that is kept. */
export const keepKey = async (id: string, key: CryptoKeyPair) => (await lookUp(id, key)) ?? key;

/** The signed calls of a request, before the signature or after it. Undefined if this browser has no key for it. */
export async function keptSession(api: Rubrica, path: SignerPath): Promise<GuestSession | undefined> {
  const key = await keptKey(path.signerId);
  return key && api.guest.session(path, key);
}
