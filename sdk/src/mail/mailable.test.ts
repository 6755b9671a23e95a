import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { Readable } from "node:stream";
import { afterAll, describe, expect, it, vi } from "vitest";
import { scratchFolder } from "@/testing/scratch";
import {
  Attachment,
  AttachmentError,
  Content,
  Envelope,
  FakePostroom,
  folderDisk,
  Mailable,
  MailableError,
} from "../index.js";

const folder = scratchFolder();
const views = path.join(folder, "views");
mkdirSync(views);
afterAll(() => rmSync(folder, { recursive: true }));
for (const [name, text] of Object.entries({
  "views/layout.liquid": "<main>{% block content %}{% endblock %}</main>",
  "views/hello.liquid": `{% layout "layout" %}{% block content %}{{ user.name }} {{ rule | raw }}<img src="{{ 'logo.png' | embed }}"><img src="{{ 'logo.png' | embed }}">{% endblock %}`,
  "views/hello.txt.liquid": "Hello {{ user.name }}",
  "views/code.md.liquid": "# Hello {{ user.name }}\n\n`{{ code }}`",
  "views/logo.png": "png",
  "outside.txt": "outside",
}))
  writeFileSync(path.join(folder, name), text);

const record = (ref) => ({ toMailRef: () => ref });
const textOf = async (attachment, options?) => Buffer.from(await attachment.read(options)).toString();

async function rendered(content) {
  const fake = new FakePostroom({ views });
  await fake.send(content, { to: "reader@example.org" });
  return fake.sent()[0];
}

class Receipt extends Mailable {
  order = record("order:42");
  items = [record("item:1"), "not a record", null];
  #clerk = record("user:9");
  pdf = vi.fn(() => "%PDF");

  envelope() {
    return new Envelope({ subject: "Paid", to: { email: "Ana@example.org", name: "Ana", address: "1 High Street" } })
      .addTag("billing")
      .addTag("plan", "gold")
      .addMetadata("total", 12)
      .when("books@example.com", (envelope, books) => envelope.addBcc(books))
      .when(0, (envelope) => envelope.addCc("never@example.com").addRef(this.#clerk))
      .unless(false, (envelope) => envelope.addReplyTo('"Help, Desk" <help@example.com>').addRef("shop:1"))
      .unless(true, (envelope) => envelope.addTag("never"));
  }

  content() {
    return Content.text("Thanks");
  }

  attachments() {
    return [
      { toMailAttachment: () => Attachment.fromData(this.pdf, "a.pdf").as("receipt.pdf").withType("application/pdf") },
    ];
  }

  headers() {
    return { references: ["a@example.com", "<b@example.com>"], custom: { "X-Desk": "7" } };
  }
}

describe("an unsent mailable", () => {
  const receipt = new Receipt();

  it.each([
    ["hasSubject", ["Paid"], ["paid"]],
    ["hasTo", ["ana@EXAMPLE.org"], ["Bo <ana@example.org>"]],
    ["hasBcc", ["books@example.com"], ["ana@example.org"]],
    ["hasReplyTo", [{ address: "help@example.com", name: "Help, Desk" }], ["never@example.com"]],
    ["hasTag", ["billing"], ["never"]],
    ["hasTag", ["plan", "gold"], ["plan", "tin"]],
    ["hasMetadata", ["total", 12], ["total", 13]],
    ["hasMetadata", ["total"], ["constructor"]],
    ["hasRef", [record("order:42")], ["user:9"]],
    ["hasRef", ["item:1"], ["item:2"]],
    ["hasHeader", ["references", "<a@example.com> <b@example.com>"], ["X-Desk", "8"]],
    ["hasAttachment", ["receipt.pdf"], ["a.pdf"]],
    [
      "hasAttachment",
      [Attachment.fromPath("/x/receipt.pdf")],
      [Attachment.fromPath("receipt.pdf").withType("text/plain")],
    ],
  ])("answers %s(%j), and reads nothing", (question, yes, no) => {
    expect([receipt[question](...yes), receipt[question](...no)]).toEqual([true, false]);
    expect(receipt.pdf).not.toHaveBeenCalled();
  });
});

describe("content", () => {
  const user = new (class {
    get name() {
      return "<b>[Ana](https://example.net) & $&";
    }
  })();
  const escaped = "&lt;b&gt;[Ana](https://example.net) &amp; $&amp;";

  it("renders a Liquid view in its layout, escaping HTML only and embedding an image once", async () => {
    const { html, text, attachments } = await rendered(
      Content.view("hello", { user, rule: "<hr>" }, { text: "hello.txt" }),
    );
    const image = `<img src="cid:${attachments[0].contentId}">`;
    expect([html, text]).toEqual([`<main>${escaped} <hr>${image}${image}</main>`, `Hello ${user.name}`]);
    expect(await Promise.all(attachments.map((each) => textOf(each)))).toEqual(["png"]);
  });

  it("keeps values as text in Markdown", async () => {
    const view = await rendered(Content.view("code.md", { user, code: "12-*34*" }));
    expect(view.html).toContain(`<h1>Hello ${escaped}</h1>\n<p><code>12-*34*</code></p>`);
    expect(view.text).toBe(`# Hello ${user.name}\n\n\`12-*34*\``);

    const tagged = await rendered(Content.markdown`
      ![Logo](${Attachment.fromData("png", "logo.png").inline("logo")})

      **${user.name}**, [pay](${new URL("https://example.com/?a=1&b=2")})
    `);
    expect(tagged.html).toContain('<img src="cid:logo" alt="Logo">');
    expect(tagged.html).toContain(`<strong>${escaped}</strong>, <a href="https://example.com/?a=1&amp;b=2">pay</a>`);
    expect([tagged.text.split("\n")[0], tagged.hasAttachment("logo.png")]).toEqual(["Logo", true]);
    expect((await rendered(Content.markdown("*Plain*"))).html).toContain("<em>Plain</em>");
    expect((await rendered(Content.markdown`Ana <${"ana@example.org"}>`)).html).toContain(
      "Ana &lt;ana@example.org&gt;",
    );
  });

  it("takes any render function", async () => {
    const logo = { toMailAttachment: () => Attachment.fromData("png", "logo.png") };
    const render = async ({ n }, { embed }) => ({ html: `${embed(logo)} ${embed(logo)}`, text: `${n}` });
    const { html, text, attachments } = await rendered(Content.view(render, { n: 1 }));
    expect([html, text, attachments.length]).toEqual(["cid:image-1@postroom cid:image-1@postroom", "1", 1]);
    expect((await rendered(Content.view(() => "<p>", {}))).html).toBe("<p>");
  });

  it.each([
    ["a missing view", Content.view("absent"), /absent\.liquid/],
    ["a missing variable", Content.view("hello.txt", { user: {} }), /undefined variable: user\.name/],
  ])("names %s", async (_name, content, message) => {
    const error = await rendered(content).catch((thrown) => thrown);
    expect([error instanceof MailableError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });
});

describe("an attachment", () => {
  const bytes = new TextEncoder().encode("é");

  it.each([
    ["text", "é"],
    ["part of a buffer", Buffer.from("xéx").subarray(1, 3)],
    ["an ArrayBuffer", bytes.buffer],
    ["a Blob", new Blob([bytes])],
    ["a Response", () => new Response(bytes)],
    ["a lazy stream", async () => Readable.from([bytes])],
    ["a stream", Readable.from([bytes.subarray(0, 1), bytes.subarray(1)])],
  ])("is read from %s, as often as it is sent", async (_name, data) => {
    const attachment = Attachment.fromData(data, "a.txt");
    expect([await textOf(attachment), await textOf(attachment.as("b.txt"))]).toEqual(["é", "é"]);
  });

  const disks = { default: folderDisk(views) };

  it("is read from a path or a disk", async () => {
    expect(await textOf(Attachment.fromPath(path.join(folder, "outside.txt")))).toBe("outside");
    expect(await textOf(Attachment.fromStorage("logo.png"), { disks })).toBe("png");
  });

  it.each([
    [Attachment.fromPath(path.join(folder, "absent.pdf")), /"absent.pdf" could not be read: ENOENT/],
    [Attachment.fromStorage("../outside.txt"), /It is outside/],
    [Attachment.fromStorage("a", "s3"), /none named "s3"/],
    [Attachment.fromData(() => new Response("Gone", { status: 410 }), "a"), /status 410/],
    [Attachment.fromData(() => Buffer.alloc(30 * 1024 * 1024 + 1), "a"), /larger than 30 MB/],
  ])("says why it cannot be read: %#", async (attachment, message) => {
    const error = await attachment.read({ disks }).catch((thrown) => thrown);
    expect([error instanceof AttachmentError, error.message]).toEqual([true, expect.stringMatching(message)]);
  });
});

describe("the fake", () => {
  it("passes and fails each assertion, and reads no attachment", async () => {
    const fake = new FakePostroom();
    const receipt = new Receipt();
    fake.assertNothingSent();
    expect(() => fake.assertSent(Receipt)).toThrow("Expected Receipt. Nothing was sent.");
    for (const _repeat of [1, 2]) await fake.send(receipt, { cc: "bo@example.org", idempotencyKey: "once" });
    await fake.notify({ email: "cy@example.org", locale: "de" }, { toMail: () => Content.template("welcome") });

    fake.assertSent(Receipt, (email) => email.hasCc("bo@example.org") && email.origin === receipt);
    fake.assertSent("Receipt", 1);
    fake.assertSent("welcome", (email) => email.template.locale === "de");
    fake.assertNotSent(Receipt, (email) => email.hasTo("cy@example.org"));
    expect(() => fake.assertSent(Receipt, () => false)).toThrow(
      /a matching Receipt.*\n.*\n {2}welcome to cy@example.org/,
    );
    expect(() => fake.assertSent(Receipt, 2)).toThrow("Expected 2 of Receipt, not 1.");
    expect(() => fake.assertNotSent("welcome")).toThrow("Expected no welcome.");
    expect(() => fake.assertNothingSent()).toThrow("Expected no email.");
    expect(receipt.pdf).not.toHaveBeenCalled();
    fake.clear();
    fake.assertNothingSent();
  });

  it("keeps a batch all or none, and once under its key", async () => {
    const fake = new FakePostroom();
    const note = { mail: Content.text("Hi"), to: "bo@example.org" };
    await expect(fake.sendBatch([note, { ...note, mail: Content.view("absent") }])).rejects.toThrow("absent.liquid");
    fake.assertNothingSent();
    const send = () => fake.sendBatch([new Receipt(), note], { idempotencyKey: "once" });
    expect(await send()).toEqual(await send());
    expect(fake.sent().map(({ text }) => text)).toEqual(["Thanks", "Hi"]);
  });

  it("names a notification as it asks, and its recipient once", async () => {
    const fake = new FakePostroom();
    await fake.notify({ email: "ana@example.org" }, { toMail: () => new Receipt(), mailableName: () => "Paid" });
    expect(fake.sent("Paid")[0].envelope.to).toEqual([{ address: "Ana@example.org", name: "Ana" }]);
  });

  const receiptWith = (methods) => Object.assign(new Receipt(), methods);

  it.each([
    [{ to: "a@example.org", text: "Hi" }, "Give a mailable"],
    [receiptWith({ content: async () => Content.text("Hi") }), "`content()` must return"],
    [receiptWith({ envelope: async () => ({ sensitive: true }) }), "`envelope()` cannot be async"],
    [receiptWith({ headers: async () => ({}) }), "`headers()` cannot be async"],
    [receiptWith({ envelope: () => new Envelope().when(true, () => {}) }), "must return the envelope"],
    [receiptWith({ envelope: () => ({ cc: { email: null, name: "Bo" } }) }), "has no email address"],
  ])("names a mistake that only a compiler would catch: %#", async (mail, message) => {
    await expect(new FakePostroom().send(mail, { to: "b@example.org" })).rejects.toMatchObject({
      name: "MailableError",
      message: expect.stringContaining(message),
    });
  });

  it("refuses what the real client would, and calls that need a server", async () => {
    const fake = new FakePostroom();
    await expect(fake.send(Content.text("Hi"))).rejects.toThrow("has no recipient");
    await expect(fake.send(new Receipt(), { sendAt: new Date("never") })).rejects.toThrow("invalid `sendAt`");
    await expect(fake.emails.list()).rejects.toThrow("FakePostroom only sends");
  });
});
