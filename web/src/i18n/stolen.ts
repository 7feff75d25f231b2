import { textsWith } from ".";
import { stolen } from "./en/stolen";
import { stolen as stolenPt } from "./pt-BR/stolen";

export const useStolenTexts = textsWith({ stolen }, { stolen: stolenPt });
