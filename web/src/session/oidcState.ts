import { remembered } from "../storage";
import { createStore } from "../store";

/** When the ID token runs out, by this device's clock. Without it nobody pays for loading the OIDC library. */
export const oidcEndsAt = remembered("localStorage", "oidc-ends-at");

/** The session ended while this page was open. */
export const lapsed = createStore(false);
