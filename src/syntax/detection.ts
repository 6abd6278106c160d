/** Tells a file's language: by what `linguist-language` says, by its name, by its first line, or by its reading as JSON. */

import type { ParseError } from "jsonc-parser";
import type { Language } from "./languages.js";
import { LANGUAGES } from "./languages.js";
import { jsonc } from "./libraries.js";
import { fileNameOf } from "./modules/rules.js";
import { MAX_PARSED_CHARACTERS } from "./tree.js";

const patternOf = ({ files, ignoresCase }: Language): RegExp => {
  const source = files.replace(
    /[.*{}, ]/g,
    (mark) => ({ ".": "\\.", "*": "[^/]*", "{": "(?:", "}": ")" })[mark] ?? "|",
  );
  return new RegExp(`(?:^|/)(?:${source})$`, ignoresCase ? "i" : "");
};

const PATTERNS = LANGUAGES.map(patternOf);

/** A merge asks about each of its paths many times. Beyond this many, all are forgotten. */
const MAX_REMEMBERED_PATHS = 50_000;
const remembered = new Map<string, Language | undefined>();

export function languageOf(path: string): Language | undefined {
  if (remembered.size > MAX_REMEMBERED_PATHS) remembered.clear();
  if (!remembered.has(path)) remembered.set(path, LANGUAGES[PATTERNS.findIndex((pattern) => pattern.test(path))]);
  return remembered.get(path);
}

/** As on GitHub, case does not count, and a hyphen stands for a space. */
export const languageNamed = (given: string): Language | undefined =>
  LANGUAGES.find(({ name, aliases = "" }) =>
    [name.replaceAll(" ", "-"), ...aliases.split(" ")].some((own) => own.toLowerCase() === given.toLowerCase()),
  );

/** Only the text of a file with no extension can tell its language. */
export const mayBeScript = (path: string): boolean => !fileNameOf(path).includes(".") && !languageOf(path);

function languageOfScript(text: string): Language | undefined {
  const program = /^#![ \t]*(?:\S*\/env[ \t]+(?:(?:-\S+|\w+=\S*)[ \t]+)*)?(?:\S*\/)?([a-z-]+)[\d.]*(?!\S)/.exec(
    text.slice(0, 200),
  )?.[1];
  return LANGUAGES.find(({ interpreters }) => program !== undefined && interpreters?.split(" ").includes(program));
}

/** An object or an array, and nothing else. Comments and trailing commas are common in such files. */
function readsAsJson(text: string): boolean {
  if (!/^\s*(?:[{[]|\/[/*])/.test(text.slice(0, 200))) return false;
  const errors: ParseError[] = [];
  return typeof jsonc().parse(text, errors, { allowTrailingComma: true }) === "object" && errors.length === 0;
}

/** For a file whose name says nothing. `texts` are its versions, which must agree. */
export function languageOfTexts(path: string, texts: readonly string[]): Language | undefined {
  const [script, ...others] = new Set(mayBeScript(path) ? texts.map(languageOfScript) : []);
  if (script && others.length === 0) return script;
  const isJson = texts.length > 0 && texts.every((text) => text.length <= MAX_PARSED_CHARACTERS && readsAsJson(text));
  return isJson ? languageNamed("JSON") : undefined;
}

/** What the tool does in a language, for its users. */
export const knowledgeOf = ({ names }: Language): string => (names?.modules ? "syntax, names and imports" : "syntax");
