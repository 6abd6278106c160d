import { capitalize, exclaim, trim } from "./steps.mjs";

const steps = [];
steps.push(trim);
steps.push(exclaim);

console.log(steps.reduce((text, step) => step(text), "  hello  "));
