import { format } from "./money.mjs";

const basket = [
  { name: "Tea", cents: 450 },
  { name: "Scone", cents: 325 },
];

for (const { name, cents } of basket) {
  console.log(name, format(cents));
}

console.log("Thank you");
