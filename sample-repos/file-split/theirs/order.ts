export interface Order {
  items: { price: number; quantity: number; grams: number }[];
  express: boolean;
}
