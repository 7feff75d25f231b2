import type { en } from "../en";
import { admin } from "./admin";
import { common } from "./common";
import { directory } from "./directory";
import { guest } from "./guest";
import { home } from "./home";
import { rounds } from "./rounds";
import { sealing } from "./sealing";
import { signing } from "./signing";
import { verify } from "./verify";

export const ptBR: typeof en = { ...common, signing, home, admin, directory, verify, guest, rounds, sealing };
