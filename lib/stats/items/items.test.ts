import { expect, it } from "vitest";
import { writeTogether } from "@/db/bulk";
import { db } from "@/db/client";
import { useDatabase } from "@/testing/database";
import { newTenant } from "@/testing/tenant";
import { MAX_VALUES_PER_DAY, OTHER_VALUE } from "../dimensions";
import { foldStatChanges } from "../fold";
import { lastDays } from "../periods";
import { bounceReason } from "./bounce-reason";
import { listedLink } from "./link";
import { readTopLinks } from "./read";
import { ItemTally } from "./tally";

useDatabase();

it.each([
  ["https://user:secret@Shop.example/sale/?email=a@example.org#top", "https://shop.example/sale"],
  ["https://shop.example/", "https://shop.example"],
  ["https://shop.example/cart;jsessionid=A1/view", "https://shop.example/cart/view"],
  ["https://shop.example/orders/48213/track", "https://shop.example/orders/*/track"],
  ["https://shop.example/verify/a%40example.org", "https://shop.example/verify/*"],
  ["https://shop.example/i/0198c0de-7a3b-7c4d-8e5f-0a1b2c3d4e5f.pdf", "https://shop.example/i/*"],
  ["https://shop.example/reset/9f86d081884c7d659a2f", "https://shop.example/reset/*"],
  ["https://shop.example/t/Zk-3_a9Qw-Xy_71bn-Lm_0p", "https://shop.example/t/*"],
  [
    "https://shop.example/blog/2026/10-internationalisation-tips",
    "https://shop.example/blog/2026/10-internationalisation-tips",
  ],
  ["https://shop.example/promo%C3%A7%C3%A3oespecial", "https://shop.example/promo%C3%A7%C3%A3oespecial"],
  ["mailto:a@example.org", null],
  ["https://", null],
])("lists %s as %s", (address, listed) => {
  expect(listedLink(address)).toBe(listed);
});

it.each([
  ["smtp; 550 5.1.1 <spam@example.org>: Recipient address rejected", "No such mailbox"],
  ["550 Requested action not taken: mailbox unavailable", "No such mailbox"],
  ["452-4.2.2 The recipient's inbox is out of storage space.", "Mailbox full"],
  ["550 5.2.1 The account that you tried to reach is inactive", "Mailbox disabled"],
  ["Host or domain name not found", "No such domain"],
  [
    "550 5.7.26 This mail has been blocked because the sender is unknown",
    "Sender not authenticated (SPF, DKIM or DMARC)",
  ],
  ["550 5.7.1 Rejected by DMARC policy", "Sender not authenticated (SPF, DKIM or DMARC)"],
  ["554 5.7.1 Go away, 192.0.2.1", "Blocked as spam or by policy"],
  ["552 5.3.4 Too much mail data", "Message too large"],
  ["554 4.4.7 Message expired", "Server unreachable"],
  ["554 5.6.0 disabled@example.org did not like it, see https://spam.example/", "Another reason (5.6.0)"],
  ["Ask Reader Seven", "Another reason"],
  [null, "No reason given"],
])("takes %s for %s", (reply, reason) => {
  expect(bounceReason(reply)).toBe(reason);
});

it("caps a day's links, and loses none from the sum", async () => {
  const actor = await newTenant();
  const email = { tenantId: actor.tenantId, createdAt: new Date(), stream: "bulk", fromAddress: "", tags: [] };
  const items = new ItemTally();
  for (const page of [...Array(MAX_VALUES_PER_DAY + 30).keys(), 229])
    items.addClick(email, [{ addressKey: "a@example.org" }], {
      link: `/${page}`,
      isFirst: true,
      isFirstByPerson: true,
    });
  await writeTogether(db(), [items.insert()]);
  await foldStatChanges();

  const links = await readTopLinks(actor, lastDays(1, "UTC", email.createdAt), { limit: 1000 });
  expect([links.length, links[0], links.at(-1)]).toEqual([
    MAX_VALUES_PER_DAY + 1,
    { url: "/229", emails: 2 },
    { url: OTHER_VALUE, emails: 30 },
  ]);
});
