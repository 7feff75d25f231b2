import type { profile as en } from "../en/profile";

export const profile: typeof en = {
  signInReason: "Entre para ver ou criar seu perfil público.",
  intro:
    "Um perfil liga sua carteira a contas pelas quais as pessoas conhecem você. Quem verifica suas assinaturas o vê. Ele não é necessário para assinar.",
  noWallet: "A conta com que você entrou não tem carteira, então não pode ter perfil.",
  permanent: "Isto é público e permanente",
  fee: "Ninguém pode remover, nem este serviço. Sua carteira paga a taxa da rede.",
  understood: "Entendo que qualquer pessoa poderá ver isto, para sempre",
  publish: "Publicar",
  create: "Criar meu perfil",
  createWarning: "Qualquer pessoa verá que esta carteira tem um perfil.",
  x: {
    title: "Conta do X",
    text: "Mostre que sua conta do X e esta carteira são da mesma pessoa.",
    connect: "Entrar antes no X",
    link: "Vincular minha conta do X",
    warning: (account) =>
      `Qualquer pessoa verá que a conta do X ${account}, o ID da sua conta aqui e esta carteira são da mesma pessoa, e poderá ligar você a tudo o que a carteira já fez.`,
    linked: "Sua conta do X está vinculada.",
  },
  smart: {
    title: "Carteira inteligente",
    none: "Sua conta não tem carteira inteligente.",
    add: "Adicionar minha carteira inteligente",
    warning:
      "Qualquer pessoa verá que as duas carteiras são da mesma pessoa. A carteira inteligente poderá então agir pelo seu perfil.",
    added: "Sua carteira inteligente faz parte do seu perfil.",
    taken: "Esta carteira inteligente pertence a outro perfil.",
  },
  dispute: {
    title: "Contestações",
    text: "Uma contestação é uma queixa pública contra uma carteira ou uma conta do X. Só quem recebeu esse direito pode registrá-la.",
    open: "Registrar contestação",
    against: "Contra",
    targets: { wallet: "Uma carteira", account: "Uma conta do X" },
    wallet: "Carteira contestada",
    account: "Número da conta do X",
    accountHint: "O ID numérico, e não o @nome.",
    weight: "Peso",
    weightHint: "A gravidade do caso. Nenhum valor é movido.",
    comment: "O que aconteceu",
    warning: "Qualquer pessoa verá suas palavras ao lado do seu perfil. Não inclua nomes nem outros dados pessoais.",
    recorded: "A contestação foi registrada.",
    sent: "A contestação foi enviada. Ela aparecerá no perfil que tiver essa conta.",
  },
};
