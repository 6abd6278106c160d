/** Recognises kinds of line by their shape, in any language. Each function takes a line without its indentation. */
import { lazy } from "../../text/collections.js";
import { distinctiveWordsOf } from "../stock-words.js";

const BASE_LETTERS = lazy(() =>
  Array.from({ length: 0x250 - 0xc0 }, (_, at) => String.fromCharCode(0xc0 + at).normalize("NFD")[0]),
);

/** Accented Latin letters as plain ones, character for character, so that `\w` in a pattern fits such names too. */
export const unaccented = (text: string): string =>
  /[\u00c0-\u024f]/.test(text)
    ? text.replace(/[\u00c0-\u024f]/g, (letter) => BASE_LETTERS()[letter.charCodeAt(0) - 0xc0])
    : text;

/** No header or import is this long, and the patterns below need not be linear beyond it. */
const LONGEST_HEADER = 400;

const DIRECTIVE =
  /^#(?:[[!{]|\s*(?:include\s*[<"]|(?:ifn?def|define|undef|pragma)\s+\w)|(?:if|elif|else|endif|error|import)\b)/;

export const isCloser = (line: string): boolean => /^(?:[)\]}]|<\/|(?:end|fi|done|esac)\b(?!\s*[=(:]))/.test(line);

/** A line that carries on the statement above although it is indented no deeper. */
export const isContinuation = (line: string): boolean =>
  isCloser(line) || /^(?:\{\s*$|(?:else|elif|elsif|except|catch|finally|rescue|ensure|where)\b)/.test(line);

export const opensComment = (line: string): boolean =>
  /^(?:\/\/|\/\*|--(?:\s|$)|;|<!--)/.test(line) || (line[0] === "#" && !DIRECTIVE.test(line));

/** Also true of the starred lines inside a block comment. */
export const isComment = (line: string): boolean => opensComment(line) || /^\*(?:\s|\/|$)/.test(line);

/** A line that speaks for its whole file, and must stand at the top. */
export const isFileDirective = (line: string): boolean =>
  /^(?:#!|\W+SPDX-License-Identifier:|#.*\bcoding[:=]|# frozen_string_literal:|\/\/go:build|\/\/ @ts-nocheck|<\?(?:php|xml)|["']use \w+["']|#pragma once|package [\w.]+;?$)/.test(
    unaccented(line),
  );

export const isDecorator = (line: string): boolean =>
  /^(?:@(?!interface\b)[\w.]+(?:\(.*|\s*$)|@(?:tag|doc|spec|impl) |#\[|\[[A-Z]\w*(?:\(.*\))?\]$)/.test(
    unaccented(line),
  );

export const opensBlock = (line: string): boolean =>
  /(?:[:{([]|\bdo(?: \|[^|]*\|)?|\bthen)$/.test(line.slice(-80)) && !isComment(line);

const IMPORT = new RegExp(
  `^(?:${[
    String.raw`import(?:\s+(?:static\s+|type\s+)?[\w.$*]+(?:\s*$|[;,.{]|\s+(?:as|from|=|"|#|//))|\s*[{("'*])`,
    String.raw`from\s+[\w.]+\s+import\b`,
    String.raw`#\s*(?:include|import)\s*[<"]`,
    String.raw`using\s+(?:static\s+)?[\w.]+\s*[;=]`,
    String.raw`(?:pub(?:\(\w+\))?\s+)?(?:use\s+[\w\\]+(?:;|(?:::|\\).*[;{,])|mod\s+\w+;|extern\s+crate\b)`,
    String.raw`alias\s+[A-Z][\w.]*(?:$|\{|, as:)`,
    String.raw`require(?:_relative|_once)?[\s(]+["']`,
    String.raw`(?:(?:const|let|var|local|,)\s+)[\w$,:{}\s]+=\s*require\s*\(?["'][^"']*["']\)?[\w.]*[;,]?$`,
    String.raw`export\s+(?:type\s+)?(?:\*|\{[^}]*\})\s*(?:as\s+\w+\s+)?from\b`,
  ].join("|")})`,
);

export const isImport = (line: string): boolean =>
  line.length <= LONGEST_HEADER && IMPORT.test(unaccented(line)) && !/;\s*\w/.test(line);

/** Go's `import (`, whose items have no commas. */
export const opensImportGroup = (line: string): boolean => /^import\s*\($/.test(line);

export const isPackageLine = (line: string): boolean => /^(?:package|namespace) [\w.]+;?$/.test(line);

export const isBullet = (line: string): boolean => /^[-*+] /.test(line);

export const speaksOfLicence = (text: string): boolean => /copyright|licen[cs]e|\(c\)/i.test(text);

/** The names that an import binds, as far as its shape tells. */
export function importedNames(statement: string): string[] {
  const bound = statement
    .replace(/^from\s+\S+|^#.*|["'][^"']*["']|(?:\/\/|#).*/gm, "")
    .replace(/[\w$\u0080-\uffff]+\s*(?:\.|::|\\|\bas\b)/g, "");
  return distinctiveWordsOf(bound);
}

const MODIFIERS = String.raw`(?:(?:export|default|declare|pub(?:\([\w ]+\))?|public|private|protected|internal|static|final|abstract|async|unsafe|const|extern|inline|override|open|sealed|data|case|suspend|implicit|local|typedef)\s+)*`;
const NAME = String.raw`[\w$\u0080-\uffff]+`;
const STATEMENT =
  /^(?:if|else|for|foreach|while|do|switch|case|catch|try|with|return|throw|new|await|yield|assert|print|echo|raise|go|defer|delete|goto|using|lock|synchronized|match|when|unless|until|elif|not|puts)\b/;

/** `name(parameters) {` with no keyword or type. A call that takes a block looks the same. */
const BARE_HEADER = new RegExp(String.raw`^(${NAME})\s*(?:<[^()]*>)?\([^()]*\)\s*(?::[^=;]+)?\{$`);

export const isBareHeader = (line: string): boolean =>
  line.length <= LONGEST_HEADER && BARE_HEADER.test(line) && BARE_HEADER.exec(line)?.[1] === declaredName(line);

/** The groups of each pattern, joined, are the declared name. */
const DECLARATIONS = [
  new RegExp(String.raw`^func\s*\((?:\w+\s+)?\*?(\w+)[^)]*\)\s*(${NAME})\s*[([]`),
  new RegExp(
    String.raw`^${MODIFIERS}(?:defp?|defmacro|function\*?|func|fun|fn|sub|proc|macro_rules!)\s+((?:${NAME}[.:-](?=\w))*${NAME}[?!=]?|\x60.*\x60)\s*(?:[(<[{:#]|$|\w+,|do$)`,
  ),
  new RegExp(
    String.raw`^${MODIFIERS}(?:class|interface|struct|enum|trait|module|object|record|union|mod|type|message|service|input)\s+(${NAME})\s*(?:[(<[{:]|$|=\s|(?:extends|implements|struct|interface)\b)`,
  ),
  /^(?:[\w<>[\],.?]+ )+(\w+) \{ get;/,
  /^type ([A-Z]\w*) (?:func\(.*|[\w.*[\]]+)$/,
  /^(?:unsafe\s+)?(impl\b[^{]*?)\s*(?:\{|$)/,
  /^(?:[A-Z]\w*\.)?(?:it|test|describe|context|specify|should|suite|scenario)(?:\.each\(.*\)(?=\()|\.\w+)?[\s(]+["'`](.*)["'`]/,
  /^(?:[A-Z]\w*\.)?(?:describe|context)\s+([A-Z][\w:]*)\s+do/,
  /^[-+] ?\([\w\s*<>]+\) ?(\w+)(?::|\s*[{;]|$)/,
  /^(TEST\w*\([\w\s,]+\))/,
  new RegExp(
    String.raw`^${MODIFIERS}(?:let\s+|var\s+)?((?:${NAME}\.)*${NAME})\s*(?:[=:]|<-)\s*(?:async\s+)?(?:function\b|\([^()]*\)[^=()]*=>\s*\{)`,
  ),
  new RegExp(
    String.raw`^(?=[A-Za-z_<])(?:[\w$<>[\],.?:]+(?:\(\w[\w\s*,]*\))?[\s*&]+)+((?:\w+::)*${NAME})\s*(?:<[^()]*>)?\((?:[^()="']|\([^()]*\))*(?:\)[^=()]*|\) => .*;|=.*\{)?$`,
  ),
  /^\((?:defun|defn-?|defmacro|defmethod|deftest|define)\s+\(?([^\s()]+)/,
  new RegExp(`^(${NAME}'*) :: `),
  BARE_HEADER,
].map((pattern) => new RegExp(pattern, "d"));

/** The name of the function, method, class or test that this line begins. */
export function declaredName(line: string): string | undefined {
  if (line.length > LONGEST_HEADER || !/^(?:\(d|[^\s(){}"']+[\s(<])/.test(line) || isComment(line)) return undefined;
  const header = line.replace(/^(?:@[^\s()]+(?:\([^()]*\))?\s+)+/, "");
  const plain = unaccented(header);
  for (const pattern of STATEMENT.test(plain) ? [] : DECLARATIONS) {
    const groups = pattern.exec(plain)?.indices?.slice(1);
    if (groups) return groups.map((group) => header.slice(...(group ?? []))).join(".");
  }
  return undefined;
}

const BINDING = new RegExp(
  String.raw`^${MODIFIERS}(?:(?:let|var|val|my|mut)\s+)*(${NAME})\s*(?::[^=]+|:)?=(?![=>~])`,
  "d",
);

/** The variable or constant that this line gives a value. */
export function boundName(line: string): string | undefined {
  const group = line.length > LONGEST_HEADER ? undefined : BINDING.exec(unaccented(line))?.indices?.[1];
  return group && line.slice(...group);
}

export const declaresType = (line: string): boolean =>
  /\b(?:class|interface|struct|enum|trait|module|object)\s/.test(line);
