import { textsWith } from ".";
import { reference } from "./en/reference";
import { reference as referencePt } from "./pt-BR/reference";

export const useReferenceTexts = textsWith({ reference }, { reference: referencePt });
