import type { Order } from "./order";

export function subtotal(order: Order): number {
  let cents = 0;
  for (const item of order.items) {
    cents += item.price * item.quantity;
  }
  return cents;
}
