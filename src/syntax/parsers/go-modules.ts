/** Parses `go.mod`, `go.work` and `go.sum`, whose entries are lines that mean the same in any order. */

import { groupBy } from "../../text/collections.js";
import { Lines } from "../../text/lines.js";
import type { Span } from "../../text/span.js";
import type { List, Rivals } from "../lists.js";
import { Node, type Tree } from "../tree.js";

/** What tells an entry from the others of its directive. Only one version of a module is required, but several may be excluded. */
const keyOf = (directive: string, rest: string): string =>
  (directive === "require"
    ? /^\S*/
    : directive === "godebug"
      ? /^[^=]*/
      : directive === "replace"
        ? /^.*?(?=\s*=>|$)/
        : /^(?:module|go|toolchain)$/.test(directive)
          ? /^/
          : /^.*/
  ).exec(rest)?.[0] ?? "";

export function parseGoModule(text: string): Tree {
  const lines = new Lines(text);
  const root = new Node("document", 0, text.length, undefined);
  const errors: Span[] = [];
  let block: { node: Node; directive: string } | undefined;
  for (let line = lines.filledFrom(0); line < lines.count; line = lines.filledFrom(line + 1)) {
    const start = lines.contentStart(line);
    const code = lines.content(line).replace(/\s*\/\/.*/, "");
    const end = start + code.length;
    const parent = block?.node ?? root;
    const [, directive = "", rest = ""] = block ? [code, block.directive, code] : (/^(\w+)\s*(.*)/.exec(code) ?? []);
    if (block && code === ")") {
      new Node(")", start, end, parent, false);
      parent.end = end;
      block = undefined;
    } else if (!block && rest === "(") {
      block = { node: new Node("block", start, end, root).mark("list"), directive };
      new Node("directive", start, start + directive.length, block.node).mark("head", "key");
      new Node("(", end - 1, end, block.node, false);
    } else if (code !== "") {
      const entry = new Node("entry", start, end, parent).mark("verbatim", "unordered");
      new Node("key", start, end - rest.length + keyOf(directive, rest).length, entry).mark("key");
      if (/^(?:module|go|toolchain|godebug|replace)$/.test(directive)) entry.mark("unique");
      if (directive === "") errors.push(entry);
    }
    if (end < lines.contentEnd(line))
      new Node("comment", text.indexOf("//", end), lines.contentEnd(line), block?.node ?? root).mark("comment");
  }
  if (block) errors.push({ start: block.node.start, end: text.length });
  return { root, errors };
}

/** The words of each directive of one kind, whether it stands alone or in a block. */
export function directivesIn(text: string, kind: string): string[][] {
  const wordsIn = (node: Node): string[] =>
    node
      .textIn(text)
      .split(/\s+/)
      .map((word) => word.replace(/^["`]|["`]$/g, ""));
  return parseGoModule(text)
    .root.children.filter((node) => wordsIn(node)[0].replace(/\($/, "") === kind)
    .flatMap((node) =>
      node.type === "block"
        ? node.children.filter(({ type }) => type === "entry").map(wordsIn)
        : [wordsIn(node).slice(1)],
    );
}

/** Go refuses a module that is required at two versions, in whichever blocks. */
export function modulesTwice({ items, text }: List): Rivals[] {
  const required = items
    .filter(({ code }) => text.startsWith("require", code.start))
    .flatMap((statement) => statement.lists[0]?.items ?? statement)
    .map((entry) => {
      const [name, version] = text.slice(entry.code.start, entry.code.end).split(/\s+/).slice(-2);
      return { entry, name, version };
    });
  return [...groupBy(required, ({ name }) => name)].flatMap(([name, all]) =>
    all.some(({ version }) => version !== all[0].version) ? { name, members: all.map(({ entry }) => entry) } : [],
  );
}

/** A line is a module, a version and its hash, and depends on no other. As with imports, the sides may each drop some and add others. */
export function parseGoSums(text: string): Tree {
  const root = new Node("document", 0, text.length, undefined);
  const errors: Span[] = [];
  for (const { 0: line, index } of text.matchAll(/\S.*\S/g)) {
    const entry = new Node("entry", index, index + line.length, root).mark("verbatim", "import", "unique");
    new Node("key", index, index + line.lastIndexOf(" "), entry).mark("key");
    if (!/^\S+ \S+ \S+$/.test(line)) errors.push(entry);
  }
  return { root, errors };
}
