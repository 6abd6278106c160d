import type { Order } from "./order";

export function subtotal(order: Order): number {
  let cents = 0;
  for (const item of order.items) {
    if (item.quantity < 1) throw new RangeError("empty order line");
    cents += item.price * item.quantity;
  }
  return cents;
}
