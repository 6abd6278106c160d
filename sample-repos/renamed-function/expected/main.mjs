import { formatPrice } from "./money.mjs";

const basket = [
  { name: "Tea", cents: 450 },
  { name: "Scone", cents: 325 },
];

for (const { name, cents } of basket) {
  console.log(name, formatPrice(cents));
}

const total = basket.reduce((sum, { cents }) => sum + cents, 0);
console.log("Total", formatPrice(total));
console.log("Thank you");
