/** Parses CMake's commands and their arguments. Only source files may stand in any order. */

import type { Span } from "../../text/span.js";
import { Node, type Tree } from "../tree.js";

const TOKEN = /#\[(=*)\[[\s\S]*?\]\1\]|#.*|\[(=*)\[[\s\S]*?\]\2\]|(?:[^\s()#"\\]|\\.|"(?:[^"\\]|\\[\s\S])*")+|\S/g;
const LISTS_SOURCES =
  /^(?:add_(?:library|executable)\s*\(|target_sources\s*\(|(?:set\s*\(|list\s*\(\s*APPEND\s)\s*\S*(?:SOURCES?|SRCS?|HEADERS?|HDRS?|FILES)\b)/i;
const SOURCE_FILE = /\.(?:[ch](?:c|h|pp|xx|\+\+)?|cuh?|mm?|inl|ipp|ixx|cppm|f\d*|s|asm|rc|qrc|ui|swift|proto)"?$/i;

export function parseCMake(text: string): Tree {
  const root = new Node("document", 0, text.length, undefined);
  const errors: Span[] = [];
  let command: Node | undefined;
  let [depth, listsSources] = [0, false];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    const add = (type: string, parent: Node, isNamed = true): Node =>
      new Node(type, index, index + token.length, parent, isNamed);
    if (command) command.end = index + token.length;
    if (token[0] === "#") add("comment", command ?? root).mark("comment");
    else if (!command) {
      command = add("command", root).mark("list");
      add("name", command).mark("head");
      listsSources = LISTS_SOURCES.test(text.slice(index, index + 200));
      if (!/^\w+$/.test(token)) errors.push(command);
    } else if (token === "(" || token === ")") {
      depth += token === "(" ? 1 : -1;
      add(token, command, depth > Number(token === "("));
      if (depth < 0) errors.push(command);
      if (depth <= 0) [command, depth] = [undefined, 0];
    } else {
      const argument = add("argument", command);
      if (/^["[]/.test(token)) argument.mark("verbatim");
      if (listsSources && SOURCE_FILE.test(token)) argument.mark("key", "unordered");
      if (depth === 0 || token === '"') errors.push(argument);
    }
  }
  return { root, errors: command ? [...errors, command] : errors };
}
