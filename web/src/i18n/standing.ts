import { textsWith } from ".";
import { standing } from "./en/standing";
import { standing as standingPt } from "./pt-BR/standing";

export const useStandingTexts = textsWith({ standing }, { standing: standingPt });
