import { common } from "./common";
import { guest } from "./guest";
import { home } from "./home";
import { sealing } from "./sealing";
import { signing } from "./signing";
import { verify } from "./verify";

/** The other languages take their types from this one, so a missing text does not compile. */
export const en = { ...common, signing, home, verify, guest, sealing };
