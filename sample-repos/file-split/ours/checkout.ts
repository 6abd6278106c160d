import type { Order } from "./order";
import { subtotal } from "./pricing";
import { shipping } from "./shipping";

export function total(order: Order): number {
  return subtotal(order) + shipping(order);
}
