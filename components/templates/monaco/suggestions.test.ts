import { expect, it } from "vitest";
import { suggest } from "./suggestions";

const values = { name: "Alex", paid: "2030-01-15", order: { id: 7, items: [{ sku: "A", price: 2 }] } };
const offered = (engine, before) => suggest(before, { engine, values, images: ["logo.png"] });
const labels = (engine, before) => offered(engine, before).items.map(({ label }) => label);

it.each([
  ["liquid", "<p>{{ ", ["name", "paid", "order"]],
  ["liquid", '<a href="{{ order.', ["id", "items"]],
  ["liquid", "{{ order.items.", ["size", "first", "last"]],
  ["liquid", "{{ order.items[0].s", ["sku", "price"]],
  ["liquid", "{% for item in order.items %}\n{{ item.", ["sku", "price"]],
  ["liquid", "{% assign o = order %}{% if o.", ["id", "items"]],
  ["liquid", '<img src="cid:', ["logo.png"]],
  ["blade", "{{ $", ["$name", "$paid", "$order"]],
  ["blade", "@if ($order->", ["id", "items"]],
  ["blade", "{{ strtoupper($order['", ["id", "items"]],
  ["blade", "@foreach ($order->items as $item)\n{{ $item->", ["sku", "price"]],
])("%s: after %j it offers %j", (engine, before, expected) => {
  expect(labels(engine, before)).toEqual(expected);
});

it.each([
  ["liquid", "{{ name | up", "upcase", "up"],
  ["liquid", "{%- end", "endif", "end"],
  ["blade", "<p>@fore", "@foreach", "@fore"],
  ["blade", "{{ Str::up", "Str::upper", "Str::up"],
  ["blade", "{{ $paid->", "format", ""],
])("%s: after %j it offers %j in place of %j", (engine, before, label, typed) => {
  expect(labels(engine, before)).toContain(label);
  expect(offered(engine, before).typed).toBe(typed);
});

it.each([
  ["liquid", "Dear na"],
  ["liquid", "{{ name }} and na"],
  ["liquid", "{{ name "],
  ["liquid", '{{ name | default: "na'],
  ["liquid", "{% for na"],
  ["blade", "write to help@ex"],
  ["blade", "@if ($name) na"],
  ["blade", "{{ $name "],
  ["blade", "{{-- na"],
])("%s: after %j it keeps quiet", (engine, before) => {
  expect(labels(engine, before)).toEqual([]);
});
