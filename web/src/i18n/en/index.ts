import { admin } from "./admin";
import { common } from "./common";
import { directory } from "./directory";
import { guest } from "./guest";
import { home } from "./home";
import { rounds } from "./rounds";
import { sealing } from "./sealing";
import { signing } from "./signing";
import { verify } from "./verify";

/** The other languages take their types from this one, so a missing text does not compile. */
export const en = { ...common, signing, home, admin, directory, verify, guest, rounds, sealing };
