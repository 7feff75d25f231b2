import useSWRImmutable from "swr/immutable";
import { apiWith } from "../api";
import { canSignIn } from "./session";

/** The OIDC issuer that this deployment trusts: null without one, and undefined until the API has said. */
export const useIssuer = () => useSWRImmutable("issuer", async () => (await apiWith().features()).oidc ?? null);

/** Whether there is any way to sign in, as far as is known yet. */
export const useCanSignIn = () => Boolean(useIssuer().data) || canSignIn();
