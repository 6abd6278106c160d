/** Python's grammar lets a block with no body pass, a line that is indented for no reason, and a bare `try`. This finds those. */
import type { Span } from "../text/span.js";

const TOKEN =
  /"""[\s\S]*?(?<!\\)"""|'''[\s\S]*?(?<!\\)'''|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'|#.*|\\\r?\n|[()[\]{}]|:(?=[ \t]*(?:#.*)?\r?\n)|\n[ \t]*(?=[^\s#])/g;

export function indentationErrors(text: string): Span[] {
  const errors: Span[] = [];
  const depths = [/^(?:\s*\n)?([ \t]*)/.exec(text)?.[1].length ?? 0];
  let [brackets, header] = [0, -1];
  /** Each `try` that has yet to meet its handler. */
  const tries: { depth: number; start: number }[] = [];
  const endTries = (depth: number, line: string): void => {
    while (tries.length > 0 && tries[tries.length - 1].depth >= depth) {
      const { start, depth: own } = tries.pop() as (typeof tries)[number];
      if (own > depth || !/^(?:except|finally)\b/.test(line)) errors.push({ start, end: start + 1 });
    }
  };
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if ("([{".includes(token)) brackets++;
    else if (")]}".includes(token)) brackets = Math.max(0, brackets - 1);
    else if (brackets === 0 && token === ":") header = index;
    else if (brackets === 0 && token[0] === "\n") {
      const depth = token.length - 1;
      const line = text.slice(index + token.length, index + token.length + "finally:".length);
      endTries(depth, line);
      if (/^try\s*:/.test(line)) tries.push({ depth, start: index + token.length });
      const isDeeper = depth > depths[depths.length - 1];
      while (depths.length > 1 && depth < depths[depths.length - 1]) depths.pop();
      const isAstray = isDeeper ? header < 0 : header >= 0 || depth !== depths[depths.length - 1];
      if (isAstray) errors.push({ start: header < 0 ? index + token.length : header, end: index + token.length + 1 });
      if (depth > depths[depths.length - 1]) depths.push(depth);
      header = -1;
    }
  }
  endTries(0, "");
  return header < 0 ? errors : [...errors, { start: header, end: header + 1 }];
}
