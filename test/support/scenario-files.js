// Reads scenario files, whose format docs/architecture.md describes.
import fs from "node:fs";

const utf8 = { rewrite: (text) => text, encode: (text) => Buffer.from(text), decode: (bytes) => bytes.toString() };
const accents = (text) => text.replace(/(?<=[a-z])e(?=[a-z])/g, "é");
const encoded = (encoding, mark = "") => ({
  rewrite: accents,
  encode: (text) => Buffer.from(mark + text, encoding),
  decode: (bytes) => bytes.toString(encoding),
});

/** The same case as people's editors save it. */
export const FORMS = {
  plain: utf8,
  crlf: { ...utf8, rewrite: (text) => text.replaceAll("\n", "\r\n") },
  tabs: { ...utf8, rewrite: (text) => text.replace(/^(?: {4})+/gm, (run) => "\t".repeat(run.length / 4)) },
  accents: encoded("utf8"),
  bom: { ...utf8, encode: (text) => Buffer.from(`\ufeff${text}`) },
  "no-final-newline": { ...utf8, encode: (text) => Buffer.from(text.replace(/\n$/, "")) },
  latin1: encoded("latin1"),
  utf16: encoded("utf16le", "\ufeff"),
};

export function readScenario(file) {
  const [head, ...parts] = fs.readFileSync(file, "utf8").split(/^-- (\S.*) --\n/m);
  const field = (name) => [...head.matchAll(new RegExp(`^${name}: (.*)$`, "gm"))].map((match) => match[1]);
  const sides = { base: new Map(), left: new Map(), right: new Map(), expect: new Map() };
  for (let i = 0; i < parts.length; i += 2) {
    const [side, ...rest] = parts[i].split("/");
    sides[side].set(rest.join("/"), parts[i + 1].replaceAll("␍", "\r").replaceAll("␣", " "));
  }
  return {
    ...sides,
    outcome: field("outcome")[0] ?? "clean",
    args: field("args").flatMap((line) => line.split(" ")),
    conflictIn: field("conflict-in"),
    keeps: field("keeps"),
    forms: field("forms")[0] === "plain" ? ["plain"] : Object.keys(FORMS),
  };
}

export const inForm = (files, form) =>
  new Map([...files].map(([name, text]) => [name, text ? form.encode(form.rewrite(text)) : Buffer.alloc(0)]));
