import type { Order } from "./order";

export function subtotal(order: Order): number {
  let cents = 0;
  for (const item of order.items) {
    cents += item.price * item.quantity;
  }
  return cents;
}

export function shipping(order: Order): number {
  const grams = order.items.reduce((sum, item) => sum + item.grams, 0);
  const rate = order.express ? 900 : 400;
  return rate * Math.ceil(grams / 1000);
}

export function total(order: Order): number {
  return subtotal(order) + shipping(order);
}
