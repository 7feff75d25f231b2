import type { Http } from "./http.ts";

export const rounds = (_http: Http) => ({});
