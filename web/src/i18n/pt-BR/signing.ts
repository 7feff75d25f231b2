import type { signing as english } from "../en/signing";

export const signing: typeof english = {
  asks: "pede que você leia e assine",
  sent: "enviou para você",
  signer: "Quem assina",
  role: "Seu papel",
  deadline: "Assine até",
  parties: "Signatários",
  matches: "É o arquivo exato enviado para assinatura",
  enlarge: "Ampliar",
  shrink: "Ajustar à tela",
  saveCopy: "Salvar cópia",
  ownCopy: {
    title: "Abra a sua cópia",
    text: (company) =>
      `${company} entregou este documento por outro meio. Escolha esse arquivo e conferimos se é o certo. Ele não sai do seu aparelho.`,
    pick: "Sua cópia do documento",
  },
  copyDiffers: {
    title: "Este não é o arquivo a ser assinado",
    text: (company) =>
      `Até salvar ou imprimir de novo altera um arquivo. Escolha-o exatamente como você o recebeu, ou peça-o de novo a ${company}.`,
  },
  storedDiffers: {
    title: "O arquivo não confere com o pedido",
    text: (company) =>
      `Para sua proteção, ele não pode ser assinado. Recarregue a página; se continuar, avise ${company}.`,
  },

  yourSignature: "Sua assinatura",
  consent: "Ao assinar, você concorda com este documento.",
  notChecked: "Você poderá assinar assim que o documento for aberto e conferido.",
  pickFirst: "Você poderá assinar assim que escolher sua cópia do documento.",
  waiting: "Aguardando sua confirmação…",
  otherAccount: "Sair desta conta",
  methods: {
    privy: "Assinar o documento",
    privyNote: "Você pode receber um código por e-mail.",
    practiceName: "a carteira de teste",
    practiceNote: "Só para teste: não prova nada.",
    wallet: (name) => `Assinar com ${name}`,
    yourWallet: "sua carteira",
    walletNote: "Confirme na carteira. Não há taxa.",
  },
  noMethod: {
    title: "Este navegador não tem carteira",
    text: "Abra seu link no navegador em que está sua carteira, ou no navegador do próprio aplicativo dela.",
    copy: "Copiar meu link",
  },
  decline: {
    open: "Recusar",
    title: "Recusar a assinatura?",
    text: (company) => `Vamos avisar ${company}. Para assinar depois, você precisará de um novo pedido.`,
    reason: "Motivo (opcional)",
    confirm: "Recusar a assinatura",
  },

  problems: {
    notSigned: "Nada foi assinado",
    stolen: (company) => ({
      title: "Esta carteira foi registrada como roubada",
      text: `Ela não pode mais assinar. Peça que ${company} reenvie o pedido para outra carteira sua.`,
    }),
    otherPhase: {
      title: "Esta não é mais a etapa atual",
      text: "O documento não foi assinado. Continue pela etapa mostrada aqui.",
    },
    refused: { title: "Você não confirmou", text: "Nada foi assinado. Quando quiser, tente de novo e confirme." },
    signInClosed: {
      title: "Ainda precisamos confirmar que é você",
      text: "Tente de novo e entre com o e-mail que recebeu o pedido.",
    },
    busy: { title: "Sua carteira já tem um pedido aberto", text: "Abra-a, responda e tente de novo." },
    silent: { title: "Sua carteira não respondeu", text: "Abra e desbloqueie a carteira, depois tente de novo." },
    failed: {
      title: "Sua carteira não conseguiu assinar",
      text: "Nada foi assinado. Confira se ela está desbloqueada e tente de novo.",
    },
    changed: {
      title: "O documento acaba de ser alterado",
      text: "Nada foi assinado. Leia-o de novo antes de assinar.",
    },
    notYourTurn: {
      title: "Outras pessoas assinam antes",
      text: "Nada foi assinado. Avisaremos por e-mail quando for a sua vez.",
    },
    wrongAccount: (expected, found, company) => ({
      title: "Sua carteira está em outra conta",
      text: `Este pedido é para ${expected}${found ? `, e não ${found}` : ""}. Troque de conta na carteira e tente de novo. Se você não a tem mais, peça que ${company} reenvie o pedido para a nova.`,
    }),
    wrongSignIn: (found, expected) => ({
      title: found ? `Você entrou como ${found}` : "Você entrou com outra conta",
      text: `Saia e tente de novo com ${expected}.`,
    }),
    otherWallet: (expected, company) => ({
      title: "Este pedido é para outra carteira",
      text: `Assine com a carteira ${expected}, ou peça que ${company} reenvie o pedido para a carteira da sua conta.`,
    }),
    wrongNetwork: (network) => ({
      title: "Sua carteira está em outra rede",
      text: `Mude para a rede ${network} e tente de novo. Isso não tem custo.`,
    }),
    invalid: (expected) => ({
      title: "A assinatura não foi aceita",
      text: `Ela precisa vir da conta ${expected}. Escolha essa conta na carteira e tente de novo.`,
    }),
  },

  outcomes: {
    signed: { title: "Você assinou", text: () => "Avisaremos por e-mail quando o documento estiver concluído." },
    complete: { title: "Assinado por todos", text: () => "O documento está concluído." },
    declined: {
      title: "Você recusou a assinatura",
      text: (company) => `Já avisamos ${company}. Se mudar de ideia, peça um novo link.`,
    },
    expired: { title: "O prazo para assinar terminou", text: (company) => `Peça a ${company} um novo link.` },
    cancelled: {
      title: "Este documento foi cancelado",
      text: (company) => `${company} o retirou. Se houver uma nova versão para você, ela chegará por e-mail.`,
    },
    queued: { title: "Outras pessoas assinam antes", text: () => "Avisaremos por e-mail quando for a sua vez." },
    preparing: {
      title: "O documento está sendo substituído",
      text: (company) => `Avisaremos por e-mail quando ${company} enviar o novo arquivo.`,
    },
  },
  otherRole: "Você também assina este documento em outro papel, que tem um link próprio no seu e-mail.",
  progress: {
    yours: "Sua assinatura",
    everyone: "Assinaturas de todos",
    more: "outras pessoas ainda podem ser chamadas",
    held: "houve uma recusa",
    record: "Registro permanente",
    recordLater: "Feito após a última assinatura",
    recording: "Sendo feito agora…",
    recorded: "Público, e sem nenhum dado pessoal",
  },

  signInReason: "Entre para ver este pedido, ou abra de novo o link do seu e-mail.",
  signInInstead: "Entrar com minha conta",
  deadEnds: {
    expired: {
      title: "Este link expirou",
      text: "Peça um novo à empresa que o enviou. Se você já tinha assinado, sua assinatura continua valendo.",
    },
    replaced: {
      title: "Este link não vale mais",
      text: "Um link mais novo o substituiu, ou o pedido foi retirado. Abra o e-mail mais recente sobre este documento, ou fale com a empresa que o enviou.",
    },
    notFound: {
      title: "Não encontramos este pedido",
      text: "O link pode estar incompleto. Abra-o de novo pelo e-mail, ou fale com a empresa que o enviou.",
    },
    ended: {
      title: "Este link não vale mais",
      text: "Ele expirou, ou o nome ou o e-mail foi corrigido, ou os dados foram apagados. Se você já tinha assinado, sua assinatura continua valendo.",
    },
    erased: {
      title: "Seus dados foram apagados",
      text: "Este link não vale mais. O comprovante e as evidências que você baixou ainda podem ser verificados.",
    },
    linkOnly: {
      title: "Este pedido só abre pelo link",
      text: "Ele é assinado com um código, e não com uma conta. Abra o link do e-mail mais recente sobre ele.",
    },
    notYours: {
      title: "Este pedido é de outra pessoa",
      text: "Saia e entre com o e-mail que o recebeu, ou abra o link daquele e-mail.",
    },
  },
};
