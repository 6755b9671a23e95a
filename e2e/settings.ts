import type { Page } from "@playwright/test";
import type { Product } from "@/testing/product";
import { expect, signIn } from "./fixtures";

/** Opens a section of Settings in a product of its own, since these settings change how all of its mail goes. */
export async function openSettings(page: Page, product: Product, section: string) {
  await signIn(page, product);
  const key = await product.cli("keys", "create", "--name", "Test");
  await page.goto(`${product.url}/settings/${section}`);

  async function api(path: string, data?: object) {
    const headers = { authorization: `Bearer ${key}` };
    const answer = await page.request.fetch(`${product.url}/api/v1${path}`, {
      method: data ? "POST" : "GET",
      headers,
      data,
    });
    expect(answer.ok(), await answer.text()).toBe(true);
    return answer.json();
  }

  const dialog = page.getByRole("dialog");
  return {
    dialog,
    field: (label: string) => dialog.getByLabel(label, { exact: true }),
    async open(name: string) {
      await page.getByRole("button", { name, exact: true }).click();
      await expect(dialog).toBeVisible();
    },
    press: (name: string) => dialog.getByRole("button", { name, exact: true }).click(),
    async finish(name: string) {
      await dialog.getByRole("button", { name, exact: true }).click();
      await expect(dialog).toBeHidden();
    },
    async send(fields = {}): Promise<string> {
      const email = { from: "app@example.com", to: "reader@example.org", subject: "Hello", text: "Hello there" };
      return (await api("/emails", { ...email, ...fields })).id;
    },
    statusOf: async (id: string): Promise<string> => (await api(`/emails/${id}`)).status,
  };
}
