import { capitalize, exclaim, trim } from "./steps.mjs";

const steps = [];
steps.push(capitalize);
steps.push(exclaim);

console.log(steps.reduce((text, step) => step(text), "  hello  "));
