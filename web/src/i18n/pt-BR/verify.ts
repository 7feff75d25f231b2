import type { verify as english } from "../en/verify";

export const verify: typeof english = {
  checking: "Verificando…",
  verdicts: {
    VALID: { title: "Verificado", text: "Tudo foi conferido, e nada foi alterado." },
    UNKNOWN: { title: "Verificação incompleta", text: "Nada falhou, mas nem tudo pôde ser conferido." },
    INVALID: { title: "A verificação falhou", text: "Não confie neste documento. Veja abaixo o que falhou." },
  },
  recordedAt: "Registrado em",
  walletReplaced: "Carteira trocada pela empresa após o primeiro pedido",
  round: {
    checks: {
      file: "O arquivo é aquele de que se deu ciência",
      signatures: "O emissor atesta cada ciência",
      completion: "A rodada foi encerrada",
    },
  },
  whatWasChecked: "O que foi conferido",
  outcomes: { PASS: "Passou", FAIL: "Falhou", UNKNOWN: "Inconclusivo", SKIPPED: "Não conferido" },
  checks: {
    auditChain: "A trilha de auditoria está íntegra",
    history: "Os eventos seguem as regras",
    records: "Os dados do serviço batem com a trilha",
    file: "O arquivo é o que foi assinado",
    signatures: "Cada assinatura é autêntica",
    completion: "Todos assinaram",
    receipts: "O emissor atesta cada evento",
    manifest: "O arquivo de evidências está completo",
    issuer: "O emissor é o esperado",
    registry: "O registro público é autêntico",
    anchor: "O documento consta no registro público",
    seal: "Nada mudou desde que o PDF foi selado",
    custody: "Nenhuma carteira teve o roubo comunicado antes de assinar",
  },
};
