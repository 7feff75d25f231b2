import type { standing as en } from "../en/standing";

export const standing: typeof en = {
  title: "Consultar carteira",
  intro: "Veja o que consta em registro público sobre uma carteira.",
  address: "Endereço da carteira",
  lookUp: "Consultar",
  nothing: "Nada consta sobre esta carteira.",
  stolen: (time) => `Registrada como roubada em ${time}`,
  signedAt: (time) => `A assinatura é de ${time}. O registro não a anula.`,
  signedLater: (time) => `A assinatura é de ${time}, posterior ao registro. Pergunte à pessoa se é mesmo dela.`,
  profile: (id) => `Perfil público nº ${id}`,
  account: (service, account, time) => `Conta ${account} em ${service}, vinculada em ${time}`,
  disputes: (count) => `${count} ${count === 1 ? "contestação pública" : "contestações públicas"}`,
  newest: (count) => `São mostradas as ${count} mais recentes.`,
  dispute: (author, weight, time) => `Do perfil nº ${author} · peso ${weight} · ${time}`,
};
