import useSWRImmutable from "swr/immutable";
import { apiWith } from "../api";

/** What this deployment has turned on. Unless `ask`, only what is known already. */
export const useFeatures = (ask = true) => useSWRImmutable("features", ask ? () => apiWith().features() : null);
