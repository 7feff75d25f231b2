import type { guest as english } from "../en/guest";

export const guest: typeof english = {
  intro: "Não é preciso ter conta: um código enviado ao seu e-mail confirma que é você.",
  begin: "Continuar para assinar",
  send: "Receber um código",
  sendAgain: "Enviar novo código",
  sendIn: (seconds) => `Novo código em ${seconds > 90 ? `${Math.ceil(seconds / 60)} min` : `${seconds} s`}`,
  codeGoesTo: (email) => `O código vai para ${email}.`,
  code: "Código de seis dígitos",
  sixDigits: "O código tem seis dígitos",
  codeSent: (email) => `Enviado para ${email}. Vale por 10 minutos, só neste aparelho.`,
  verified: (email) => `Você confirmou ${email}.`,
  sign: "Assinar o documento",
  signByPasskey: "Assinar com chave de acesso",

  problems: {
    wrongCode: (left) => ({
      title: "O código não confere",
      text: `Veja o e-mail mais recente. ${left === 1 ? "Resta 1 tentativa" : `Restam ${left} tentativas`}.`,
    }),
    locked: { title: "Muitas tentativas erradas", text: "Esse código não vale mais. Peça um novo." },
    expired: { title: "O código expirou", text: "Peça um novo." },
    tooSoon: {
      title: "Ainda é cedo para outro código",
      text: "Peça de novo quando a contagem terminar. Um código pedido em outro aparelho não vale aqui.",
    },
    elsewhere: {
      title: "Você continuou em outro aparelho",
      text: "Termine por lá, ou recomece aqui com um novo código.",
    },
    otherBrowser: {
      title: "Isto foi iniciado em outro navegador ou janela",
      text: "Termine por lá, ou escolha “Assinar arquivo” acima para recomeçar.",
    },
    consentChanged: { title: "O texto mudou", text: "Nada foi assinado. Leia-o e marque a caixa de novo." },
    noPasskey: {
      title: "Nenhuma chave de acesso foi usada",
      text: "Ela pode estar em outro aparelho. Tente de novo, ou assine com um código.",
    },
    passkeyRefused: {
      title: "A chave de acesso não foi aceita",
      text: "É preciso desbloqueá-la com sua digital, rosto ou PIN. Tente de novo, ou assine com um código.",
    },
  },

  enrol: {
    offer:
      "Da próxima vez, dispense o código: com uma chave de acesso, você assina com sua digital, rosto ou PIN. Crie-a só em um aparelho seu.",
    create: "Criar chave de acesso",
    done: "Sua chave de acesso está pronta para o próximo documento.",
    failed: "A chave de acesso não foi criada",
    stands: "Sua assinatura continua valendo. Tente de novo até uma hora depois de assinar, ou siga usando códigos.",
  },

  self: {
    title: "Assine um arquivo seu",
    intro: "Não é preciso ter conta. O arquivo não sai do seu aparelho: recebemos só a impressão digital dele.",
    envelopeIntro:
      "Este link foi feito para um arquivo. Escolha-o e conferimos se é o certo. Ele não sai do seu aparelho.",
    file: "Arquivo a assinar",
    documentTitle: "Título (opcional)",
    name: "Seu nome completo",
    email: "Seu e-mail",
    emailHint: "Você vai confirmá-lo com um código.",
    submit: "Continuar",
    differs: {
      title: "Este não é o arquivo a ser assinado",
      text: "Até salvar ou imprimir de novo altera um arquivo. Escolha exatamente aquele com que isto foi iniciado.",
    },
    noCheck:
      "A verificação de que você é uma pessoa não funcionou. Confira sua conexão e libere-a no bloqueador de conteúdo, se usar um.",
    yours: "Documento seu",
    pickAgain: "O arquivo nunca esteve conosco. Escolha-o de novo para vê-lo aqui. Ele não sai do seu aparelho.",
    correct: "Corrigir meu nome ou e-mail",
    afresh: "Assinar um arquivo seu",
    erase: {
      open: "Apagar meus dados",
      title: "Apagar seus dados?",
      text: "Vamos apagar seu nome, e-mail e endereço IP deste documento, e este link deixará de funcionar. Se você já assinou, suas chaves de acesso também serão esquecidas, e a assinatura fica registrada sem o seu nome: baixe antes o comprovante e as evidências. Não é possível desfazer.",
      confirm: "Apagar de vez",
    },
    deadEnds: {
      disabled: {
        title: "Este site não oferece a assinatura de arquivos próprios",
        text: "Para assinar um documento que uma empresa enviou, abra o link do e-mail dela.",
      },
      taken: {
        title: "Este link já foi usado",
        text: "Ele vale no primeiro navegador que o usa, até o arquivo ser assinado. Se você assinou, o link das evidências chega por e-mail.",
      },
      expired: {
        title: "Este link expirou ou está incompleto",
        text: "Ele vale por sete dias. Obtenha outro onde conseguiu este, ou comece pelo próprio arquivo.",
      },
    },
  },
};
