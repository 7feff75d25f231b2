import type { en } from "../en";
import { common } from "./common";
import { guest } from "./guest";
import { home } from "./home";
import { sealing } from "./sealing";
import { signing } from "./signing";
import { verify } from "./verify";

export const ptBR: typeof en = { ...common, signing, home, verify, guest, sealing };
