import { button } from "./layout";
import { commonVariables, type Starter } from "./starter";

function body(words: Record<"heading" | "opening" | "item" | "amount" | "action" | "closing", string>): string {
  return `<h1>${words.heading}</h1>
<p>${words.opening}</p>

<table class="list" width="100%" cellpadding="0" cellspacing="0">
  <tr>
    <th align="left">${words.item}</th>
    <th class="amount" align="right">${words.amount}</th>
  </tr>
  {%- for item in items %}
  <tr>
    <td>
      {{ item.description }}
      {%- if item.quantity > 1 %} <span class="small">× {{ item.quantity | format_number }}</span>{% endif %}
    </td>
    <td class="amount" align="right">{{ item.amount | format_currency: currency }}</td>
  </tr>
  {%- endfor %}
  <tr class="total">
    <td>Total</td>
    <td class="amount" align="right">{{ total | format_currency: currency }}</td>
  </tr>
</table>

{% if receipt_url -%}
${button("receipt_url", words.action)}
{%- endif %}

<p class="small closing">${words.closing}</p>
`;
}

const items = [
  { description: "Team plan", quantity: 5, amount: 1200 },
  { description: "Extra storage", quantity: 1, amount: 49.5 },
];

export const receipt: Starter = {
  key: "receipt",
  name: "Receipt",
  variables: [
    ...commonVariables,
    { name: "number", type: "string", example: "1042", required: true },
    { name: "paid_at", type: "date", example: "2030-01-15", required: true },
    { name: "items", type: "array", example: items, required: true },
    { name: "total", type: "number", example: 1249.5, required: true },
    { name: "currency", type: "string", example: "USD", required: true },
    { name: "receipt_url", type: "url", example: "https://example.com/receipts/1042", required: false },
  ],
  translations: {
    en: {
      subject: "Your {{ product }} receipt #{{ number }}",
      html: body({
        heading: "Thank you, {{ name }}",
        opening:
          "We received your payment on {{ paid_at | format_date }}. This is receipt <strong>#{{ number }}</strong>.",
        item: "Item",
        amount: "Amount",
        action: "View receipt",
        closing: "Does something look wrong? Reply to this email and we will put it right.",
      }),
    },
    "pt-BR": {
      subject: "Seu recibo {{ product }} nº {{ number }}",
      html: body({
        heading: "Agradecemos, {{ name }}",
        opening:
          "Recebemos seu pagamento em {{ paid_at | format_date }}. Este é o recibo <strong>nº {{ number }}</strong>.",
        item: "Item",
        amount: "Valor",
        action: "Ver recibo",
        closing: "Algo parece errado? Responda a este e-mail e vamos resolver.",
      }),
    },
  },
};
