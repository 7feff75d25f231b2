import type { phases as en } from "../en/phases";

export const phases: typeof en = {
  first: "Etapa 1 de 2. Você assina agora, espera de um a quatro minutos e confirma. Isso protege contra golpes.",
  waiting: "A etapa 1 foi concluída. O documento ainda não está assinado.",
  opensIn: "Você poderá confirmar em",
  mayLeave: "Você pode fechar esta página e voltar pelo link do seu e-mail.",
  second: "Etapa 2 de 2. Confirme para assinar o documento.",
  closesAt: (time) => `Você tem até ${time}.`,
  confirm: "Confirmar minha assinatura",
  confirmWith: (name) => `Confirmar com ${name}`,
  notYou: "Não foi você, ou mudou de ideia?",
  stop: "Interromper",
  ended: {
    stopped: { title: "A assinatura foi interrompida", text: "O documento não foi assinado. Você pode recomeçar." },
    lapsed: { title: "O prazo para confirmar terminou", text: "O documento não foi assinado. Você pode recomeçar." },
  },
  someoneElse: "Se não foi você quem começou, outra pessoa pode estar com sua carteira.",
};
