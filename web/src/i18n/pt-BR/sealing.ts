import type { sealing as en } from "../en/sealing";

export const sealing: typeof en = {
  download: "Baixar o PDF selado",
  downloadCertificate: "Baixar o certificado",
  holds: "O documento, o certificado de conclusão e as evidências, em um só arquivo.",
  apart: "O certificado de conclusão é um arquivo à parte, com as evidências dentro.",
  preparing: "Preparando o arquivo. Isso pode levar um minuto.",
  downloadProof: "Baixar a prova de data",
  proof: "Um segundo registro da data, independente, pelo OpenTimestamps. Leva algumas horas para ficar definitivo.",
  reasons: {
    NEEDS_PASSWORD: "Este PDF pede senha, por isso não pode ser selado.",
    CERTIFICATION_FORBIDS_CHANGES:
      "O autor certificou este PDF contra qualquer alteração, por isso não pode ser selado.",
    DAMAGED: "Este PDF está danificado ou incompleto, por isso não pode ser selado.",
    NOT_A_PDF: "Só um PDF pode ser selado, e este arquivo não é um.",
    HASH_ONLY: "O serviço nunca teve este arquivo, por isso não pode selá-lo.",
  },
  noSeal: {
    title: "Este arquivo não terá selo",
    text: "Ele pode ser concluído mesmo assim, com o certificado em um arquivo à parte. Para ter um PDF selado, crie uma nova versão com outro arquivo.",
  },

  own: {
    open: "Obter um PDF com o seu selo",
    intro:
      "Uma cópia do seu arquivo com um selo digital em seu nome, que os leitores de PDF mostram e conferem. Quem receber a cópia poderá ler nela o seu nome e o seu e-mail.",
    unseen:
      "O arquivo fica no seu aparelho, e o serviço nunca o vê. Por isso, o serviço não pode garantir que o arquivo selado é o documento que você assinou: guarde também o original.",
    original: "O arquivo original",
    stack: { label: "Pôr meu selo na cópia de outro signatário", hint: "Um só arquivo fica com os dois selos." },
    theirCopy: "A cópia selada que você recebeu",
    platform: (name) => `Incluir também o selo de ${name}`,
    once: "Você só pode selar um arquivo para este documento.",
    seal: "Selar e salvar",
    sealWith: (wallet) => `Selar com ${wallet}`,
    walletAsks: "Você confirma uma vez para cada selo e uma vez para registrar o arquivo final. Não há taxa.",
    fileName: (stem) => `${stem}-selado.pdf`,
    saved: "Seu PDF selado foi salvo",
    downloadProof: "Baixar a prova de data do seu selo",
    saveAgain: "Salvar de novo",
    record: "Registrar o arquivo final",
    recorded: "A impressão digital dele agora consta do histórico do documento.",
    recordedEarlier: "O histórico do documento mantém a impressão digital da primeira cópia que você salvou.",

    notSealed: "A cópia selada não foi feita. Sua assinatura continua valendo.",
    notRecorded: "O arquivo final ainda não foi registrado",
    notConfirmed: "Sua carteira não confirmou. Veja se ela está desbloqueada e tente de novo.",
    otherWallet: (address) => `Escolha a conta ${address} na sua carteira e tente de novo.`,
    otherBrowser: "Só o navegador em que você assinou pode pôr o seu selo. Abra o seu link nele.",
    sealedAnother: (name) => `Seu selo já foi feito para “${name}”. Escolha esse arquivo para salvá-lo de novo.`,
    sealedElsewhere: "Seu selo já foi feito, em outro navegador ou programa. Use a cópia que foi salva lá.",
    obstacles: {
      UNSUPPORTED:
        "Esta página não consegue selar este PDF sem alterá-lo. A linha de comando do Rubrica talvez consiga.",
      TOO_LARGE:
        "Este arquivo é grande demais para ser selado no navegador. A linha de comando do Rubrica pode selá-lo.",
      UNREADABLE: "Não foi possível ler este arquivo. Escolha-o de novo.",
      OTHER_DOCUMENT: "Essa cópia não foi feita a partir deste documento. Peça-a exatamente como foi salva.",
      NOT_SEALED: "Essa cópia não tem selo ou foi alterada depois do último. Peça-a exatamente como foi salva.",
      CHANGED: "Essa cópia recebeu mais do que selos e pode não mostrar o que você assinou. Sele o original.",
    },
  },
};
