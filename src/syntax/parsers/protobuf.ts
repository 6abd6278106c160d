/** Parses Protocol Buffers: statements and blocks, each known by its name, and fields by their numbers too. */

import { memoized } from "../../text/collections.js";
import type { Span } from "../../text/span.js";
import { byPosition } from "../../text/span.js";
import { mentions } from "../../text/words.js";
import type { Entry, List, Rivals } from "../lists.js";
import { MAX_DEPTH, Node, type Tree, tooDeep } from "../tree.js";

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|-?[\w.]+|\S/g;
const NAMED = /^(?:message|enum|service|rpc)$/;

interface Token extends Span {
  readonly text: string;
}

const isComment = ({ text }: Token): boolean => /^\/[/*]/.test(text);

/** The fields of a `oneof` share their message's names and numbers, so they stand in its list. */
function addStatement(parent: Node, tokens: readonly Token[], allowsAliases: boolean): Node {
  const words = tokens.filter((token) => !isComment(token));
  const [first, last] = [words[0].text, words[words.length - 1]];
  const equals = words.findIndex(({ text }) => text === "=");
  const isField = equals > 0 && /^-?\d/.test(words[equals + 1]?.text) && first !== "option";
  const node = new Node(
    isField ? "field" : NAMED.test(first) ? "definition" : "statement",
    tokens[0].start,
    last.end,
    parent,
  );
  const name = isField ? words[equals - 1] : NAMED.test(first) ? words[1] : undefined;
  const opensList = last.text === "{" && first !== "oneof";
  for (const token of tokens) {
    const isOpener = opensList && token === last;
    const child = new Node(isOpener ? "{" : "token", token.start, token.end, node, !isOpener);
    if (isComment(token)) child.mark("comment");
    else if (/^["']/.test(token.text)) child.mark("string");
    if (opensList && !isOpener) child.mark("head");
    if (token === name || (first === "option" && words.indexOf(token) < equals)) child.mark("key");
    const isNumber = isField
      ? token === words[equals + 1] && !allowsAliases
      : first === "reserved" && /^\d/.test(token.text);
    if (isNumber) child.mark("alias");
    // The values of sibling enums share one scope.
    if (token === name && equals === 1) child.mark("affects");
  }
  if (name) node.mark("unordered", "unique");
  if (first === "option") node.mark("unordered");
  // A custom option, which stands in brackets, may be a repeated one.
  if (first === "option" && words[1]?.text !== "(") node.mark("unique");
  if (first === "import") node.mark("import", "unique");
  return opensList ? node.mark("list") : node;
}

export function parseProtobuf(text: string): Tree {
  const root = new Node("document", 0, text.length, undefined);
  const errors: Span[] = [];
  const open = [root];
  // The option holds for the one enum that it stands in, wherever in it.
  const allowsAliases = memoized(
    ({ start, children }: Node): boolean =>
      children[0]?.textIn(text) === "enum" &&
      /\ballow_alias\s*=\s*true\b/.test(text.slice(start, text.indexOf("}", start))),
  );
  let pending: Token[] = [];
  /** Brackets within one statement, as around an option's value. */
  let depth = 0;
  for (const { 0: own, index } of text.matchAll(TOKEN)) {
    const token = { text: own, start: index, end: index + own.length };
    const parent = open[open.length - 1];
    if (pending.length === 0 && isComment(token)) new Node("comment", index, token.end, parent).mark("comment");
    else if (own === "}" && depth === 0) {
      const isOneof = open[open.length - 2] === parent;
      if (pending.length > 0 || open.length === 1) errors.push(token);
      else open.pop();
      new Node(isOneof ? "end" : "}", index, token.end, parent, isOneof);
      if (parent !== root) parent.end = token.end;
      pending = [];
    } else {
      const opensBlock = own === "{" && depth === 0 && pending.length > 0 && pending[0].text !== "option";
      if (!opensBlock) depth += Number("([{".includes(own)) - Number(")]}".includes(own));
      pending.push(token);
      if (!opensBlock && (own !== ";" || depth > 0)) continue;
      const node = addStatement(parent, pending, allowsAliases(parent));
      if (opensBlock && open.push(node.is("list") ? node : parent) > MAX_DEPTH) throw tooDeep();
      pending = [];
    }
  }
  return { root, errors: [...errors, ...pending.slice(0, 1), ...open.slice(1, 2)] };
}

/** A field whose number or name its message has reserved. */
export function reservedFields(top: List): Rivals[] {
  const codeOf = ({ code }: Entry): string => top.text.slice(code.start, code.end);
  return top.withInner().flatMap(({ items }) =>
    items
      .filter((entry) => /^reserved\b/.test(codeOf(entry)))
      .flatMap((reservation) => {
        const ranges = [...codeOf(reservation).matchAll(/\b(\d+)\s+to\s+(\d+|max)/g)];
        const isReserved = (field: Entry): boolean => {
          const number = Number(/=\s*(\d+)/.exec(codeOf(field))?.[1]);
          const isInRange = ranges.some(
            ([, from, to]) => Number(from) <= number && (to === "max" || number <= Number(to)),
          );
          return field.kind === "field" && (isInRange || mentions(codeOf(reservation), field.traits.key ?? ""));
        };
        return items
          .filter(isReserved)
          .map((field) => ({ name: `${field.traits.key}`, members: [reservation, field].sort(byPosition) }));
      }),
  );
}
