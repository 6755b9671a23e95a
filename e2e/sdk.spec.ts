import PostalMime from "postal-mime";
import { SdkProject } from "@/testing/sdk-project";
import { PNG } from "@/testing/templates";
import { expect } from "./fixtures";
import { test } from "./relay";

const PDF = Buffer.from("%PDF-1.7\n\x00\xff\r\n", "latin1");

const application = `
import { readFile } from "node:fs/promises";
import { Attachment, Content, Mailable, Postroom } from "postroom-sdk";

class InvoiceIssued extends Mailable {
  constructor(invoice) {
    super();
    this.invoice = invoice;
  }
  envelope() {
    return { subject: "Your invoice from the shop", refs: ["customer:7001"] };
  }
  content() {
    return Content.view("invoice", { invoice: this.invoice, logo: Attachment.fromPath("logo.png") });
  }
  attachments() {
    return [this.invoice];
  }
  headers() {
    return { custom: { "X-Billing-Run": "march" } };
  }
}

let reads = 0;
const mail = new InvoiceIssued({
  total: "€120",
  toMailRef: () => "invoice:9042",
  toMailAttachment: () => Attachment.fromData(() => (reads++, readFile("stored.bin")), "invoice.pdf"),
});
const unsent = { attached: mail.hasAttachment("invoice.pdf"), reads };

const postroom = new Postroom({ from: "Shop <shop@example.com>" });
const { id } = await postroom.send(mail, { to: { email: "payer@example.org", name: "Payer" } });
const idsOf = async (ref) => (await postroom.emails.list({ ref })).data.map((email) => email.id);
console.log(JSON.stringify({ id, unsent, reads, found: [await idsOf(mail.invoice), await idsOf("customer:7001")] }));
`;

const project = new SdkProject();
test.afterAll(() => project.remove());

test("the packed SDK sends an invoice from an empty project, which is then found by ref", async ({
  page,
  product,
  send,
  sink,
}) => {
  await project.install();
  project.write({
    "send.js": application,
    "views/invoice.liquid": '<img src="{{ logo | embed }}" alt="Shop logo"><p>Please pay {{ invoice.total }}.</p>',
    "logo.png": PNG,
    "stored.bin": PDF,
  });
  await send.api({ subject: "Another invoice", refs: ["invoice:9043"] });
  const env = { POSTROOM_URL: product.url, POSTROOM_KEY: send.key };
  const { id, ...seen } = JSON.parse(await project.succeed(process.execPath, ["send.js"], env));
  expect(seen).toEqual({ unsent: { attached: true, reads: 0 }, reads: 1, found: [[id], [id]] });

  await test.step("it arrives whole, without its labels", async () => {
    const arrived = () => sink.messages.find(({ recipients }) => recipients.includes("payer@example.org"));
    await expect.poll(arrived).toBeDefined();
    const message = await PostalMime.parse(arrived().raw);
    const [logo, invoice] = message.attachments;
    expect(message.attachments.map(({ filename, mimeType, disposition }) => [filename, mimeType, disposition])).toEqual(
      [
        ["logo.png", "image/png", "inline"],
        ["invoice.pdf", "application/pdf", "attachment"],
      ],
    );
    expect([Buffer.from(logo.content), Buffer.from(invoice.content)]).toEqual([PNG, PDF]);
    expect(message.html).toContain(
      `<img src="cid:${logo.contentId.slice(1, -1)}" alt="Shop logo"><p>Please pay €120.</p>`,
    );
    expect(message.headers).toContainEqual(expect.objectContaining({ key: "x-billing-run", value: "march" }));
    expect(arrived().raw + JSON.stringify(message)).not.toMatch(/InvoiceIssued|invoice:9042|customer:7001/i);
  });

  await test.step("the dashboard finds it by either ref", async () => {
    await page.goto("/emails?ref=invoice:9042");
    await expect(page.getByRole("link", { name: "Your invoice from the shop" })).toBeVisible();
    await expect(page.getByRole("link", { name: "Another invoice" })).toBeHidden();
    await page.getByRole("link", { name: "Your invoice from the shop" }).click();
    await expect(page.getByRole("link", { name: "InvoiceIssued" })).toBeVisible();
    await expect(page.frameLocator("iframe").getByAltText("Shop logo")).toHaveJSProperty("naturalWidth", 1);
    await page.getByRole("link", { name: "customer:7001" }).click();
    await expect(page).toHaveURL(/ref=customer/);
    await expect(page.getByRole("link", { name: "Your invoice from the shop" })).toBeVisible();
  });
});
