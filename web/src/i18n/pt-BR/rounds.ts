import type { rounds as english } from "../en/rounds";

const number = (count: number) => count.toLocaleString("pt-BR");
const readers = (count: number) => `${number(count)} ${count === 1 ? "leitor" : "leitores"}`;
const confirmed = (count: number) => (count === 1 ? "confirmou" : "confirmaram");

export const rounds: typeof english = {
  title: "Confirmações de leitura",
  collecting: "Coletando confirmações",
  progress: ({ acknowledged, expected, others }) =>
    expected > 0
      ? `${number(acknowledged)} de ${number(expected)} ${confirmed(acknowledged)}`
      : `${number(others)} ${confirmed(others)}`,
  others: (count) => `Mais ${number(count)} ${confirmed(count)} sem ter recebido o pedido.`,
  anchoring: "A coleta foi encerrada. O registro permanente está sendo feito.",

  whoReads: "Quem lê",
  everyone: (count) => `Todos (${number(count)})`,
  everyoneHint: "Os membros de hoje. Quem entrar depois pode ser adicionado.",
  send: (count) => `Enviar para ${readers(count)}`,
  replaces: (title) =>
    `Isto cancela “${title}”. Encerre antes aquela coleta para que as confirmações dela tenham registro permanente.`,

  add: "Adicionar leitores",
  addText: "Cada pessoa recebe um e-mail. Quem já recebeu o pedido não recebe outro.",
  ask: "Pedir leitura",
  asked: (done, all) => `Pedidos feitos: ${number(done)} de ${number(all)}.`,
  keepOpen: "Mantenha esta página aberta.",
  askAgain: "Envie de novo para pedir aos demais. Ninguém recebe um segundo e-mail.",
  remind: "Lembrar quem falta",
  remindTitle: "Lembrar quem ainda não confirmou?",
  remindText: (count) => `Um e-mail será enviado para ${readers(count)}.`,
  reminded: (count) => `Um lembrete está a caminho de ${readers(count)}.`,
  close: "Encerrar a coleta",
  closeTitle: "Encerrar esta coleta?",
  closeText: "Ninguém mais poderá confirmar, e o resultado vai para o registro permanente. Não há como desfazer.",
  missing: (count) => `${readers(count)} ainda não ${confirmed(count)}.`,
  cancelText: "Ninguém mais poderá confirmar, e não haverá registro permanente. Não há como desfazer.",
  cancelReason: "Motivo, visível aos leitores (opcional)",
  anyMember: "Qualquer membro pode confirmar, mesmo sem pedido.",
  readerPage: "Abrir a página de leitura",
  copyLink: "Copiar o link",

  readers: "Leitores",
  filter: "Mostrar",
  anyState: "Todos os leitores",
  states: { PENDING: "Não confirmou", ACKNOWLEDGED: "Confirmou" },
  unexpected: "não recebeu o pedido",
  search: "Buscar um leitor",
  nobody: "Não há ninguém nesta lista.",
  export: "Exportar em CSV",
  removeText: "A pessoa sai da contagem e não recebe mais lembretes. Como membro, ainda pode confirmar.",
  showTrail: "Mostrar a trilha de auditoria",
  hideTrail: "Ocultar a trilha de auditoria",

  reading: {
    signInReason: "Entre com o endereço que recebeu o e-mail para ler o documento e confirmar a leitura.",
    asks: "pede que você leia",
    sent: "compartilhou com você",
    yours: "Sua confirmação",
    acknowledge: "Li este documento",
    meaning: (name) => `Você confirma como ${name}. O horário fica registrado, e não há como desfazer.`,
    openFirst: "Abra primeiro a sua cópia do documento.",
    done: "Você confirmou a leitura deste documento",
    recordedAt: "Registrado em",
    nothingMore: "Não é preciso fazer mais nada.",
    saveRecord: "Salvar seu comprovante",
    keepBoth: "Guarde-o junto com o documento. Com os dois, qualquer pessoa confere a sua confirmação.",
    evidenceAdds: "As evidências trazem também o registro permanente. Cobrem todos os leitores, e podem ser grandes.",
    pane: {
      matches: "Este é exatamente o arquivo enviado para leitura",
      differs: "Este não é o arquivo a ser lido",
      storedDiffers: "Não é possível confirmar a leitura. Recarregue a página; se continuar assim, avise a empresa.",
    },
    notFound: { title: "Não há nada a confirmar aqui", text: "Confira se você abriu o link inteiro." },
    unavailable: {
      closed: {
        title: "Esta coleta foi encerrada",
        text: "Você ainda pode ler o documento, mas não confirmar a leitura.",
      },
      cancelled: { title: "Este documento foi cancelado", text: "Ele não recebe mais confirmações." },
      replaced: { title: "Este documento foi substituído", text: "Ele não recebe mais confirmações." },
      draft: {
        title: "Este documento não está pronto",
        text: "A empresa ainda não enviou o arquivo. Volte mais tarde.",
      },
    },
  },
};
