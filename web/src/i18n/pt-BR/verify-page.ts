import type { verifyPage as english } from "../en/verify-page";

export const verifyPage: typeof english = {
  title: "Verificar um documento",
  intro:
    "Veja quem assinou um documento, e quando. Um PDF selado dispensa outros arquivos. Os arquivos são conferidos no seu navegador e nunca são enviados.",
  documentFile: "O documento",
  evidenceFile: "O arquivo de evidências ou o comprovante",
  removeEvidence: "Remover este arquivo",
  rpc: "Nó da rede (URL de RPC)",
  rpcHint: "Serve para ler o registro permanente. Sem ele, o registro não é conferido.",
  publicNode: (network) => `Preencher com o nó público da ${network}, para verificar de novo`,
  issuer: {
    label: "Quem deve ter emitido",
    deployment: (site) => `Este site (${site})`,
    others: { registry: "Um registro que eu conheço", keys: "O dono de chaves que eu tenho", none: "Não sei" },
    hints: {
      deployment: "Usa as chaves que este site publica, e por isso depende da sua confiança nele.",
      registry: "O registro lista as chaves do seu emissor. É preciso informar um nó.",
      keys: "Uma cópia do rubrica-keys.json do emissor.",
      none: "Qualquer um pode inventar um arquivo coerente, então o resultado ficará incompleto.",
    },
    registry: "Endereço do registro",
    keys: "As chaves do emissor",
  },
  submit: "Verificar",
  result: "Resultado",
  unreadable: "Não foi possível ler",
  unreadableHint:
    "Um PDF precisa estar inteiro. As evidências são o arquivo .json baixado junto com o documento, ou depois de assiná-lo.",
  unconfirmed: "As evidências dizem, sem confirmação:",
  signedUnconfirmed: "Sem confirmação",
  sentBy: "Enviado por",
  selfService: "Ninguém enviou este documento: quem assina trouxe o arquivo e digitou o próprio nome.",
  finalHash: "SHA-256 da cópia que esta pessoa selou:",
  nameAbsent: "Nome ausente desta cópia",
  group: (order) => `Grupo ${order} na ordem de assinatura`,
  proves: {
    EIP712: "Esta carteira assinou. Quem afirma que ela é desta pessoa é o emissor.",
    ERC1271: "Esta carteira aceitou a assinatura. Quem afirma que ela é desta pessoa é o emissor.",
    TWO_PHASE:
      "Esta carteira assinou duas vezes: primeiro para começar, depois para confirmar. Quem afirma que passou ao menos um minuto entre as duas, e que ela é desta pessoa, é o emissor.",
    EMAIL_CODE:
      "Um aparelho assinou. Quem afirma que nele foi digitado um código enviado ao e-mail desta pessoa é o emissor.",
    PASSKEY:
      "Uma chave de acesso foi desbloqueada e assinou. Quem afirma que ela foi criada para o e-mail desta pessoa é o emissor.",
    ACKNOWLEDGEMENT: "Os leitores não assinam nada. Quem afirma que cada um fez login e deu ciência é o emissor.",
    UNKNOWN: "Esta página não conhece o método, e não pode conferi-lo.",
  },
  standing: {
    times: (signed, reported) => `Assinou em ${signed}. Roubo comunicado em ${reported}.`,
    stolenAfter: {
      title: "O roubo desta carteira foi comunicado depois",
      text: "O comunicado não anula a assinatura, nem diz quando o roubo aconteceu.",
    },
    stolenBefore: {
      title: "O roubo desta carteira foi comunicado antes de ela assinar",
      text: "Outra pessoa pode ter assinado com ela. Fale com o signatário antes de confiar na assinatura.",
    },
    account: "Conta vinculada:",
    disputes: (count) => (count === 1 ? "1 contestação." : `${count.toLocaleString("pt-BR")} contestações.`),
    newest: (shown) => `Aparecem as ${shown} mais recentes.`,
    disputedBy: (profile, time) => `O perfil ${profile} escreveu em ${time}:`,
    claims:
      "Estes registros são públicos e permanentes. São afirmações de terceiros: o emissor atestou cada conta, e uma contestação é só a palavra de quem a escreveu. Nenhum deles altera a assinatura.",
    unconfirmed: "São as evidências que dizem onde ler estes registros, e o emissor delas não foi confirmado.",
  },
  people: {
    search: "Buscar um nome",
    shown: (shown, all) => `Mostrando ${shown.toLocaleString("pt-BR")} de ${all.toLocaleString("pt-BR")}`,
    more: "Mostrar mais",
  },
  receipt: {
    title: "Comprovante de um signatário",
    limits:
      "Um comprovante não mostra se os outros assinaram, nem o registro permanente. O arquivo de evidências mostra.",
    signer: "Assinado por",
    email: "E-mail",
    signedAt: "Assinado em",
    method: "Método",
    documentId: "ID do documento",
  },
  readerReceipt: {
    title: "Comprovante de um leitor",
    limits:
      "Um comprovante não mostra quem mais deu ciência, nem o registro permanente. O arquivo de evidências mostra.",
    signer: "Ciência dada por",
    signedAt: "Ciência dada em",
  },
  readers: {
    progress: (done, all) => `Ciência dada por ${done.toLocaleString("pt-BR")} de ${all.toLocaleString("pt-BR")}`,
    acknowledged: "Ciente",
  },
  lookup: {
    title: "O documento deste link",
    malformed: "Este link está incompleto. Você ainda pode verificar o arquivo abaixo.",
    found: "Este site afirma que registrou um documento com esta impressão digital.",
    none: "Este site não registrou nenhum documento com esta impressão digital.",
    transaction: "Transação",
    ask: "Um link pode ser impresso em qualquer papel. Para conferir o próprio documento, escolha o arquivo abaixo.",
    other: "Este arquivo trata de outro documento, e não o do link.",
  },
  pdf: {
    nothing: "Nenhuma assinatura foi encontrada neste arquivo",
    nothingHint: "Se ele foi assinado aqui, escolha também o arquivo de evidências, ou use a cópia selada.",
    noSeal: "Este PDF não tem selo do Rubrica. Se também foi assinado aqui, escolha o arquivo de evidências.",
    needsNoEvidence: "Este PDF é selado e já traz as evidências. Remova o arquivo de evidências e verifique de novo.",
    unseen:
      "Os signatários selaram esta cópia nos próprios aparelhos. Nada mostra que ela é o documento que assinaram.",
    certificateAlone:
      "Este certificado não traz o documento. Escolha-o como arquivo de evidências, com o documento ao lado.",
    title: (name) => `Assinaturas em ${name}`,
    noTrust:
      "Esta página não tem lista de autoridades confiáveis, nem confere se um certificado foi revogado. Qualquer um pode criar um certificado com qualquer nome. Antes de confiar em um, compare o SHA-256 da autoridade com o que ela publica.",
    unnamed: "Sem nome",
    kinds: {
      SIGNATURE: "Assinatura digital",
      DOCUMENT_TIME_STAMP: "Carimbo do tempo no documento",
      SEAL_OF_COMPLETION: "Selo de conclusão",
      SIGNERS_SEAL: "Selo pedido por um signatário",
    },
    states: { PASS: "Íntegra", FAIL: "Violada", UNKNOWN: "Não foi possível conferir" },
    whole: "Cobre o arquivo inteiro.",
    part: (size) =>
      `Cobre uma versão anterior. O que foi acrescentado depois (${size}) pode mudar o que as páginas mostram.`,
    chains: {
      PASS: (name) => `O certificado leva à autoridade “${name}”.`,
      FAIL: (name) => `O certificado de “${name}” é falso.`,
      UNKNOWN: (name) => `O certificado não pôde ser conferido por inteiro. Foi seguido até “${name}”.`,
    },
    outOfDate: "Um certificado está fora da validade.",
    stamped: (time, by) => `Carimbo do tempo de ${time}, por “${by}”.`,
    stamps: { FAIL: "O carimbo do tempo é falso.", UNKNOWN: "O carimbo do tempo não pôde ser conferido." },
    bitcoin: (height) => `OpenTimestamps, sem confirmação: diz que consta no bloco ${height} do Bitcoin.`,
    pending: (calendars) => `OpenTimestamps, sem confirmação: diz que aguarda um bloco em ${calendars}.`,
    badProof: "A prova OpenTimestamps não diz nada a respeito que esta página consiga ler.",
  },
};
