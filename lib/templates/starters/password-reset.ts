import { button } from "./layout";
import { commonVariables, type Starter } from "./starter";

function body(words: Record<"heading" | "opening" | "action" | "expiry" | "notYou" | "fallback", string>): string {
  return `<h1>${words.heading}</h1>
<p>${words.opening}</p>

${button("reset_url", words.action)}

{%- assign minutes = expires_in_minutes | default: 60 %}
<p>${words.expiry}</p>
<p>${words.notYou}</p>

<p class="small closing">
  ${words.fallback}<br>
  <a class="url" href="{{ reset_url }}">{{ reset_url }}</a>
</p>
`;
}

export const passwordReset: Starter = {
  key: "password-reset",
  name: "Password reset",
  sensitive: true,
  variables: [
    ...commonVariables,
    { name: "reset_url", type: "url", example: "https://example.com/reset?token=made-up-token", required: true },
    { name: "expires_in_minutes", type: "number", example: 30, required: false },
  ],
  translations: {
    en: {
      subject: "Reset your {{ product }} password",
      html: body({
        heading: "Reset your password",
        opening: "Hi {{ name }}, we received a request to reset the password of your {{ product }} account.",
        action: "Choose a new password",
        expiry:
          'The link expires in <strong>{{ minutes | pluralize: "%{count} minute", "%{count} minutes" }}</strong>.',
        notYou: "If you did not ask for this, ignore this email. Your password stays as it is.",
        fallback: "If the button does not work, paste this address into your browser:",
      }),
    },
    "pt-BR": {
      subject: "Redefina a senha da sua conta {{ product }}",
      html: body({
        heading: "Redefina sua senha",
        opening: "Olá, {{ name }}. Recebemos um pedido para redefinir a senha da sua conta {{ product }}.",
        action: "Escolher nova senha",
        expiry: 'O link expira em <strong>{{ minutes | pluralize: "%{count} minuto", "%{count} minutos" }}</strong>.',
        notYou: "Se você não fez este pedido, ignore este e-mail. Sua senha continua a mesma.",
        fallback: "Se o botão não funcionar, cole este endereço no navegador:",
      }),
    },
  },
};
