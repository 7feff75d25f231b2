import { textsWith } from ".";
import { phases } from "./en/phases";
import { phases as phasesPt } from "./pt-BR/phases";

export const usePhaseTexts = textsWith({ phases }, { phases: phasesPt });
