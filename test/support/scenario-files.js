// Reads scenario files, whose format docs/architecture.md describes.
import fs from "node:fs";

const utf8 = { rewrite: (text) => text, encode: (text) => Buffer.from(text), decode: (bytes) => bytes.toString() };
/** Words of the languages themselves, which nobody would spell with an accent. */
const RESERVED = new Set(
  `assert begin boolean break declare def default defer define defined defmacro defn defp deftest defun del delete describe
  except expect export exports extends extern foreach foreign hasattr ifdef ifndef implements instanceof integer interface
  internal let message namespace never new next number object open operator override private property protected readonly
  record ref repeat require require_relative rescue return sealed select self service set sizeof spec specify super suspend
  synchronized template test then typedef typename typeof undef undefined unless unsigned when where yield context get
  frozen_string_literal env usr encoding scenario elseif`.split(/\s+/),
);
const accents = (text) =>
  text.replace(/\w+/g, (word) =>
    RESERVED.has(word.toLowerCase()) ? word : word.replace(/(?<=[a-z])e(?=[a-z])/g, "é"),
  );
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

/** The other forms would make these scenarios' code invalid. */
const NEEDS_VALID_CODE =
  /[\\/](?:names|lists|formatting|proof|projects|languages|suggestions|stops|collisions|modules)[\\/][^\\/]*$/;
const VALID_FORMS = ["plain", "crlf", "bom", "no-final-newline"];

const IMPORT_LINE = /^\s*(import |from \S+ import |use |using |#include|const .* = require\(|"[\w./-]+"$)/;

/** What is left without white space, quote style, trailing commas, optional semicolons and the order of import lines. */
export function loosely(name, text) {
  const bare = /\.[cm]?[jt]sx?$/.test(name) ? text.replace(/;(?=\s*$)(?!\s*[[(])/gm, "") : text;
  const lines = bare.replaceAll("'", '"').split(/\r?\n/);
  const [imports, code] = [true, false].map((wanted) =>
    lines.filter((line) => IMPORT_LINE.test(line) === wanted).map((line) => line.replace(/\s+/g, "")),
  );
  return [...imports.sort(), ...code].join("").replace(/,(?=[)\]}])/g, "");
}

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
    once: field("once"),
    lacksLines: field("lacks-line").map((line) => line.replaceAll("␣", " ")),
    kinds: field("kind"),
    says: field("says"),
    neverSays: field("never-says"),
    orWarns: field("or-warns")[0],
    isOursFirst: field("order")[0] === "ours first",
    isLoose: field("compare")[0] === "loose",
    forms: field("forms")[0] === "plain" ? ["plain"] : NEEDS_VALID_CODE.test(file) ? VALID_FORMS : Object.keys(FORMS),
  };
}

export const inForm = (files, form) =>
  new Map([...files].map(([name, text]) => [name, text ? form.encode(form.rewrite(text)) : Buffer.alloc(0)]));
