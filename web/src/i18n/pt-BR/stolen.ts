import type { stolen as en } from "../en/stolen";

export const stolen: typeof en = {
  intro:
    "Se outra pessoa teve acesso à sua carteira, registre o roubo, para que ninguém assine documentos com ela aqui. Você precisa ainda conseguir assinar com ela. Leva cerca de cinco minutos e não exige conta.",
  permanent: "O registro é público e permanente",
  permanentText:
    "Ninguém pode desfazê-lo, nem você. Ele não recupera valores nem impede que sejam movidos. As assinaturas anteriores continuam valendo.",
  owner: "Carteira roubada",
  ownerHint: "O endereço dela. Nunca digite aqui uma frase de recuperação ou uma chave.",
  fillFrom: (name) => `Preencher com ${name}`,
  whoPays: "Quem paga as taxas da rede",
  payers: {
    relay: { label: "Este serviço", hint: "Grátis para você, até um limite diário." },
    owner: {
      label: "A carteira roubada",
      hint: "Se ela ainda tiver ether. Não envie nada para ela: o ladrão pode levar.",
    },
    second: { label: "Outra carteira minha", hint: "Você assina com a roubada e paga com a outra." },
    friend: { label: "Outra pessoa", hint: "Você passa dois links ou códigos QR, e ela paga no próprio navegador." },
  },
  payerAddress: "Endereço da carteira que paga",
  understood: "Entendo que isto não pode ser desfeito",
  begin: "Começar o registro",
  paidBy: "Taxas pagas por",
  step: (number, name) => `Etapa ${number} de 4: ${name}`,
  steps: {
    ACKNOWLEDGE: "anunciar o registro",
    WAIT: "esperar",
    OPEN: "liberar a última etapa",
    REGISTER: "concluir o registro",
  },
  whyWait: "A espera impede que um golpista obtenha suas duas assinaturas de uma vez. Nada foi registrado ainda.",
  goOnIn: "Você poderá continuar em",
  finishBy: (time) => `Conclua até ${time}, ou será preciso recomeçar.`,
  lastStep: "Depois desta etapa, a carteira fica marcada como roubada para sempre.",
  lapsed: "O prazo para concluir terminou, e nada foi registrado. Recomece por esta etapa.",
  signText: (address) => `Assine com a carteira roubada, ${address}. Assinar não tem custo.`,
  signWith: (name) => `Assinar com ${name}`,
  signAgain: "Assinar de novo",
  payText: (address) => `Envie pela carteira ${address}, que paga só a taxa da rede.`,
  payWith: (name) => `Pagar com ${name}`,
  elsewhere: "Essa carteira está em outro aparelho",
  goOn: "Continuar",
  relaySpent: "O serviço não pode pagar agora. Tente mais tarde, ou recomece e escolha outra forma de pagar.",
  done: (time) => `Esta carteira foi registrada como roubada em ${time}`,
  doneText:
    "Em poucos minutos ela deixa de poder assinar aqui, e as empresas que aguardam sua assinatura são avisadas.",
  startOver: "Recomeçar com outra carteira ou outro pagador",
  another: "Registrar outra carteira",
  handover: {
    signed: "Abra este link, ou leia este código, onde está a carteira que paga. Esta página avança sozinha.",
    open: "Quem paga faz esta etapa na página que já abriu. Se ela foi fechada, passe este link.",
    code: "Código QR do link",
    copy: "Copiar o link",
  },
  paying: {
    title: "Pagar o registro de uma carteira roubada",
    intro:
      "Alguém pede que você pague as taxas da rede para registrar o roubo da carteira dessa pessoa, em três pequenas transações. A sua carteira não é registrada nem dá acesso aos seus valores. O registro é público e permanente.",
    what: {
      ACKNOWLEDGE: "Você vai entregar o anúncio do dono de que registrará o roubo desta carteira.",
      OPEN: "Você vai liberar a última etapa, para que o dono possa assiná-la.",
      REGISTER: "Você vai entregar a declaração do dono de que esta carteira foi roubada.",
    },
    stay: "Mantenha esta página aberta. A próxima etapa é feita aqui.",
    nextLink: "Agora o dono assina mais uma vez e passa a você um novo link.",
    stale: "Este link venceu ou já foi usado. Peça um novo ao dono.",
    broken: "Este link está incompleto",
    brokenText: "Ele pode ter sido cortado. Peça-o de novo, ou leia o código QR.",
  },
};
