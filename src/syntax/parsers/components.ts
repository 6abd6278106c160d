/** A Vue or Svelte file: its scripts are for a grammar, and the rest is markup whose expressions use their names. */

import type { Span } from "../../text/span.js";
import { byPosition, contains, overlap, touching } from "../../text/span.js";
import { wordsOf } from "../../text/words.js";
import { Node, type Tree } from "../tree.js";

/** Cuts the code that a grammar can read out of a text, and puts its tree among the rest. */
export type Embedding = (text: string) => { readonly code: string; readonly around: (tree: Tree) => Tree };

export interface Dialect {
  /** Finds the markup's expressions, as the last group that matched. */
  readonly expressions: RegExp;
  /** Finds the text in which the markup declares names of its own. */
  readonly declarations: RegExp;
  /** Whether the markup sees the top-level names of a script with these attributes. */
  readonly sees: (attributes: string) => boolean;
}

export const VUE: Dialect = {
  expressions:
    /\{\{([\s\S]*?)\}\}|\s(?:v-|[:@#])[^\s=>]*="([^"]*)"|\s(?:v-|[:@#])[^\s=>]*='([^']*)'|\bv-bind\(([^)]*)\)/dg,
  declarations:
    /\sv-for=["'][\s\S]*?\s(?:in|of)\s|\s(?:v-slot|#|slot-scope)[^\s=>]*=(?:"[^"]*"|'[^']*')|(?:\([^()]*\)|\w+)\s*=>/g,
  sees: (attributes) => /\bsetup\b/.test(attributes),
};

export const SVELTE: Dialect = {
  expressions:
    /\{(?:[#:@/](?:else if|\w+))?((?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*)\}|\s(?:use|transition|in|out|animate):(\w+)/dg,
  declarations:
    /\{#each\s[^}]*?\sas\s[^\n]*|\{(?::then|:catch|#snippet|#await[^}]*\s(?:then|catch))[^\n]*|\{@const[^=]*|\slet:\S*|(?:\([^()]*\)|\w+)\s*=>/g,
  sees: () => true,
};

const SCRIPT = /(?<=^[ \t]*<script\b((?:[^>"']|"[^"]*"|'[^']*')*)>)[\s\S]*?(?=<\/script>)/gm;
const TOKEN = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\.\.\.|\d[\w.]*|[A-Za-z_][\w$]*|[^\s$]/g;
/** A component's tag, and an attribute that takes its value from a variable of its own name. */
const TAG = /(?<=<\/?)(?:[A-Z]\w*|[a-z]\w*(?:-\w+)+)|(?<=\s(?:bind:|class:|:))\w+(?=[\s/>])|(?<=\sref=")\w+(?=")/g;

/** A tag such as `plant-card`, which names `PlantCard`. */
class Tag extends Node {
  override textIn(text: string): string {
    return super.textIn(text).replace(/(?:^|-)(\w)/g, (_, letter) => letter.toUpperCase());
  }
}

interface Word extends Span {
  readonly type: string;
  readonly captures: readonly string[];
}

/** A name is certain to be the script's if the markup can see that, and declares none like it anywhere. */
function wordsIn(markup: string, { expressions, declarations }: Dialect, seesScript: boolean): Word[] {
  const own = new Set((markup.match(declarations) ?? []).flatMap(wordsOf));
  const named = (name: string, isSure: boolean): string[] =>
    isSure && seesScript && !own.has(name) ? ["identifier"] : ["identifier", "uncertain"];
  const styles = [...markup.matchAll(/<style\b[\s\S]*?<\/style>|<!--[\s\S]*?-->/g)].map(({ 0: all, index }) => ({
    start: index,
    end: index + all.length,
  }));
  const inExpressions = [...markup.matchAll(expressions)].flatMap((match) => {
    const [start, end] = match.indices?.findLast(Boolean) ?? [0, 0];
    if (!match[0].startsWith("v-bind(") && styles.some((span) => contains(span, { start, end }))) return [];
    const tokens = [...markup.slice(start, end).matchAll(TOKEN)];
    // `{name}` as an attribute is a key too, and a template literal holds text.
    const isPlain =
      !/^\s\{\w+\}$/.test(markup.slice(start - 2, end + 1)) ||
      markup.lastIndexOf("<", start) < markup.lastIndexOf(">", start);
    const isSure = isPlain && !tokens.some(([token]) => token === "`" || token === "/");
    return tokens.flatMap(({ 0: token, index }, at): Word | [] => {
      const span = { start: start + index, end: start + index + token.length };
      const [before, after] = [tokens[at - 1]?.[0], tokens[at + 1]?.[0]];
      const isListed = before === "{" || before === ",";
      if (!/^[A-Za-z_]/.test(token) || (isListed && after === ":"))
        return { ...span, type: token === "." ? token : "token", captures: [] };
      const mayBeShorthand = isListed && (after === "}" || after === ",") && tokens.some(([other]) => other === "{");
      return { ...span, type: "name", captures: named(token, isSure && !mayBeShorthand) };
    });
  });
  const tags = [...markup.matchAll(TAG)].map(({ 0: name, index }) => ({
    ...{ start: index, end: index + name.length, type: name.includes("-") ? "tag" : "name" },
    captures: named(name, /^[A-Z]/.test(name)),
  }));
  const isApart = (tag: Word): boolean =>
    !touching(inExpressions, tag, (word) => word).some((word) => overlap(word, tag)) &&
    !styles.some((span) => contains(span, tag));
  return [...inExpressions, ...tags.filter(isApart)].sort(byPosition);
}

/** The text with spaces in place of some spans, which are in order. Its lines and offsets stay. */
const blanked = (text: string, spans: readonly Span[]): string =>
  spans
    .map(
      ({ start, end }, at) =>
        text.slice(spans[at - 1]?.end ?? 0, start) + text.slice(start, end).replace(/[^\n]/g, " "),
    )
    .join("") + text.slice(spans.at(-1)?.end ?? 0);

export const componentIn =
  (dialect: Dialect): Embedding =>
  (text) => {
    const scripts = [...text.matchAll(SCRIPT)].map(({ 0: code, 1: attributes, index }) => ({
      start: index,
      end: index + code.length,
      attributes,
    }));
    const between = [...scripts, undefined].map((span, at) => ({
      start: scripts[at - 1]?.end ?? 0,
      end: span?.start ?? text.length,
    }));
    const [markup, code] = [blanked(text, scripts), blanked(text, between)];
    const around = ({ root: script, errors }: Tree): Tree => {
      const words = wordsIn(
        markup,
        dialect,
        scripts.some(({ attributes }) => dialect.sees(attributes)),
      );
      const root = new Node("component", 0, text.length, undefined);
      for (const span of between)
        for (const { 0: content, index } of text.slice(span.start, span.end).matchAll(/\S(?:.*\S)?/g)) {
          const line = new Node("markup", span.start + index, span.start + index + content.length, root).mark(
            "prose",
            "tokens",
            "in-template",
          );
          if (line.end === scripts[0]?.start) line.mark("directive", "head");
          for (const { type, start, end, captures } of touching(words, line, (word) => word).filter((word) =>
            contains(line, word),
          ))
            new (type === "tag" ? Tag : Node)(type, start, end, line).mark(...captures);
        }
      root.adopt(script.children);
      return { root, errors };
    };
    return { code, around };
  };
