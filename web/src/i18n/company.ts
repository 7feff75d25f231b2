import { textsWith } from ".";
import { admin } from "./en/admin";
import { directory } from "./en/directory";
import { rounds } from "./en/rounds";
import { admin as adminPt } from "./pt-BR/admin";
import { directory as directoryPt } from "./pt-BR/directory";
import { rounds as roundsPt } from "./pt-BR/rounds";

export const useCompanyTexts = textsWith(
  { admin, directory, rounds },
  { admin: adminPt, directory: directoryPt, rounds: roundsPt },
);
