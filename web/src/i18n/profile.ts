import { textsWith } from ".";
import { profile } from "./en/profile";
import { profile as profilePt } from "./pt-BR/profile";

export const useProfileTexts = textsWith({ profile }, { profile: profilePt });
