/** A list that grows at its end without being copied, so that an abandoned parse costs nothing. */
export type Chain<Item> = { readonly before: Chain<Item>; readonly last: Item } | null;

export function append<Item>(before: Chain<Item>, last: Item): Chain<Item> {
  return { before, last };
}

export function toArray<Item>(chain: Chain<Item>): Item[] {
  const items: Item[] = [];
  for (let link = chain; link !== null; link = link.before) items.push(link.last);
  return items.reverse();
}
