import { textsWith } from ".";
import { admin } from "./en/admin";
import { directory } from "./en/directory";
import { rounds } from "./en/rounds";
import { webhooks } from "./en/webhooks";
import { admin as adminPt } from "./pt-BR/admin";
import { directory as directoryPt } from "./pt-BR/directory";
import { rounds as roundsPt } from "./pt-BR/rounds";
import { webhooks as webhooksPt } from "./pt-BR/webhooks";

export const useCompanyTexts = textsWith(
  { admin, directory, rounds, webhooks },
  { admin: adminPt, directory: directoryPt, rounds: roundsPt, webhooks: webhooksPt },
);
