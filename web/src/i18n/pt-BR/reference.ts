import type { reference as en } from "../en/reference";

export const reference: typeof en = {
  baseUrl: "Endereço base",
  version: "Versão",
  source: "Descrição OpenAPI",
  intro: "Cada rota traz seus parâmetros, seu corpo e suas respostas. As descrições estão em inglês.",
  search: "Buscar rotas",
  found: (count) => `${count} ${count === 1 ? "rota" : "rotas"}`,
  open: "Não exige token.",
  bearer: "Exige um token bearer.",
  link: "Link para esta rota",
  parameters: "Parâmetros",
  body: "Corpo",
  optionalBody: "Corpo (opcional)",
  answer: (status) => `Resposta ${status}`,
  failure: "Qualquer outra resposta",
  required: "obrigatório",
  fields: (name) => `Campos de ${name}`,
  values: (count) => `${count} valores`,
};
