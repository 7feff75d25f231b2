import { textsWith } from ".";
import { chain } from "./en/chain";
import { chain as chainPt } from "./pt-BR/chain";

export const useChainTexts = textsWith({ chain }, { chain: chainPt });
