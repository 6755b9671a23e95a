import { button } from "./layout";
import { commonVariables, type Starter } from "./starter";

interface Words {
  heading: string;
  opening: string;
  steps: [title: string, detail: string][];
  action: string;
  closing: string;
}

function body({ heading, opening, steps, action, closing }: Words): string {
  const rows = steps.map(
    ([title, detail], index) => `  <tr>
    <td class="step">${index + 1}</td>
    <td><strong>${title}</strong><br><span class="small">${detail}</span></td>
  </tr>`,
  );
  return `<h1>${heading}</h1>
<p>${opening}</p>

<table role="presentation" class="list" width="100%" cellpadding="0" cellspacing="0">
${rows.join("\n")}
</table>

${button("action_url", action)}

<p class="small closing">${closing}</p>
`;
}

export const welcome: Starter = {
  key: "welcome",
  name: "Welcome",
  variables: [
    ...commonVariables,
    { name: "action_url", type: "url", example: "https://example.com/start", required: true },
  ],
  translations: {
    en: {
      subject: "Welcome to {{ product }}, {{ name }}",
      html: body({
        heading: "Welcome, {{ name }}",
        opening: "Your {{ product }} account is ready. Three short steps will get you going.",
        steps: [
          ["Complete your profile", "Add a name and a photo, so that people know it is you."],
          ["Start your first project", "Begin with an example or with a blank page."],
          ["Invite your team", "Everyone sees the same work, as it happens."],
        ],
        action: "Get started",
        closing: "Stuck on something? Reply to this email and we will help.",
      }),
    },
    "pt-BR": {
      subject: "{{ product }} dá as boas-vindas a você, {{ name }}",
      html: body({
        heading: "Boas-vindas, {{ name }}",
        opening: "Sua conta {{ product }} está pronta. Bastam três passos para começar.",
        steps: [
          ["Complete seu perfil", "Adicione nome e foto para que todos reconheçam você."],
          ["Crie seu primeiro projeto", "Comece por um exemplo ou por uma página em branco."],
          ["Convide sua equipe", "Todos acompanham o mesmo trabalho, em tempo real."],
        ],
        action: "Começar agora",
        closing: "Ficou com alguma dúvida? Responda a este e-mail e vamos ajudar.",
      }),
    },
  },
};
