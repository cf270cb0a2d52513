import { createHash } from "node:crypto";
import { z } from "zod";

export const Order = z.object({
  id: z.int(),
  quantity: z.int32(),
  price: z.number().nullable(),
  paid: z.boolean(),
  city: z.string(),
  note: z.string(),
  placed: z.date(),
});
export type Order = z.infer<typeof Order>;

export const texts = {
  ascii: { cities: ["Oslo", "Lima", "Nairobi", "Osaka"], note: "leave at the door of flat" },
  unicode: { cities: ["Tromsø", "Київ", "Nairobi", "大阪"], note: "à déposer 📦 玄関の前" },
};
export type Text = keyof typeof texts;

/** Orders as a program would have them after parsing a request: with flat strings. */
export function orderObjects(rows: number): Order[] {
  const { cities, note } = texts.ascii;
  return Array.from({ length: rows }, (_, i) => ({
    id: i,
    quantity: i % 100,
    price: i % 10 === 0 ? null : ((i * 7919) % 100_000) / 4,
    paid: i % 3 === 0,
    city: cities[i % cities.length] ?? "",
    note: [note, i].join(" "),
    placed: new Date((1_600_000_000 + i * 61) * 1000),
  }));
}

/** Stands for every value of the rows, in their order. */
export function digestOf(rows: Iterable<Order>): [rows: number, hash: string] {
  const hash = createHash("sha1");
  let count = 0;
  for (const { id, quantity, price, paid, city, note, placed } of rows) {
    const quarters = price === null ? "" : price * 4;
    hash.update(
      `${[id, quantity, quarters, Number(paid), city, note, Number(placed)].join("|")}\n`,
    );
    count++;
  }
  return [count, hash.digest("hex")];
}
