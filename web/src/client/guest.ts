import type { Http } from "./http.ts";

export const guest = (_http: Http) => ({});
