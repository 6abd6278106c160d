import type { Order } from "./order";

export function shipping(order: Order): number {
  const grams = order.items.reduce((sum, item) => sum + item.grams * item.quantity, 0);
  const rate = order.express ? 900 : 400;
  return rate * Math.ceil(grams / 1000);
}
