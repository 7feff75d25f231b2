import type { chain as en } from "../en/chain";

export const chain: typeof en = {
  off: { title: "Este site não oferece isto", text: "Quem o administra não ativou este recurso." },
  accountWallet: "a carteira da minha conta",
  noWallet:
    "Este navegador não tem carteira. Abra esta página no navegador em que ela está, ou no navegador do próprio aplicativo dela.",
  working: "Confirme na carteira, se ela pedir. Depois, a rede pode levar um instante.",
  problems: {
    refused: "Você não confirmou. Quando quiser, tente de novo.",
    busy: "Sua carteira já tem um pedido aberto. Abra-a, responda e tente de novo.",
    silent: "Sua carteira não respondeu. Abra e desbloqueie a carteira, depois tente de novo.",
    failed: "Sua carteira não conseguiu concluir. Confira se ela está desbloqueada e tente de novo.",
    signInClosed: "Entre para usar a carteira da sua conta.",
    wrongSignIn: "Esta etapa precisa de outra carteira, e não a da conta com que você entrou.",
    wrongAccount: (expected) => `Esta etapa precisa da conta ${expected}. Troque de conta na carteira e tente de novo.`,
    wrongNetwork: (network) => `Mude sua carteira para a rede ${network} e tente de novo.`,
    noFunds: "A carteira não tem ether suficiente para a taxa da rede. Nada foi enviado.",
    reverted:
      "O registro público recusaria isto, então nada foi enviado. A assinatura pode estar errada ou vencida, ou a etapa já foi concluída.",
    costly: "Isto custaria muito mais do que deveria, então nada foi enviado.",
    noContract:
      "Sua carteira não encontra o registro público na rede dela, então nada foi enviado. Confira as configurações de rede.",
    unseen:
      "Foi enviado, mas ainda não consta no registro. Espere um pouco e confira na carteira antes de enviar de novo.",
    undeployed:
      "Esta carteira inteligente nunca foi usada nesta rede, então sua assinatura não pode ser conferida. Faça antes qualquer transação com ela.",
    noIdentity: "Seu login não informa quais contas são suas, então isto não pode ser feito aqui.",
    noRight: "Você não tem o direito de registrar contestações. Quem o concede é quem administra este site.",
  },
};
