/** Parses the blocks of Markdown: sections under headings, bullets, fenced code and paragraphs. */
import { Lines } from "../../text/lines.js";
import { Node, type Tree } from "../tree.js";

const BULLET = /^[-*+] /;
const FENCE = /^(?:`{3,}(?=[^`]*$)|~{3,}(?=\w))/;
const UNDERLINE = /^([=\-~^`+])\1{2,}$/;
const TABLE_RULE = /^\|[-:| ]+\|$/;

/** In a changelog the bullets of one section may stand in any order. */
export const markdownParser =
  (isChangelog: boolean) =>
  (text: string): Tree => {
    const lines = new Lines(text);
    const root = new Node("document", 0, text.length, undefined);
    const open = [{ level: 0, section: root }];
    // Underlined headings rank in the order in which their marks first appear.
    const underlines: string[] = [];
    const headingAt = (line: number): { level: number; end: number } | undefined => {
      const hashes = /^#{1,6}(?= )/.exec(lines.line(line))?.[0];
      if (hashes) return { level: hashes.length, end: line + 1 };
      const mark =
        lines.depth(line) === 0 && !BULLET.test(lines.content(line))
          ? UNDERLINE.exec(lines.content(line + 1))?.[1]
          : undefined;
      if (mark && !underlines.includes(mark)) underlines.push(mark);
      return mark ? { level: underlines.indexOf(mark) + 1, end: line + 2 } : undefined;
    };
    const endOfBlock = (start: number): number => {
      const fence = FENCE.exec(lines.content(start))?.[0];
      const isBullet = BULLET.test(lines.content(start));
      let end = start + 1;
      if (fence) {
        while (end < lines.count && !lines.content(end).startsWith(fence)) end++;
        return Math.min(end + 1, lines.count);
      }
      for (let next = lines.filledFrom(end); next < lines.count; next = lines.filledFrom(end)) {
        const isNested = isBullet && lines.depth(next) > lines.depth(start);
        const startsBlock =
          next > end || headingAt(next) || [BULLET, FENCE, /^\|/].some((start) => start.test(lines.content(next)));
        if (startsBlock && !isNested) break;
        end = next + 1;
      }
      return end;
    };
    for (let line = lines.filledFrom(0); line < lines.count; ) {
      const heading = headingAt(line);
      const end = heading?.end ?? endOfBlock(line);
      const [from, to] = [lines.contentStart(line), lines.contentEnd(lines.filledBefore(end))];
      while (heading && open[open.length - 1].level >= heading.level) open.pop();
      const { section } = open[open.length - 1];
      if (heading) {
        const inner = new Node("section", from, to, section).mark("list");
        new Node("heading", from, lines.contentEnd(line), inner).mark("head", "key");
        if (end > line + 1) new Node("underline", lines.contentStart(line + 1), to, inner).mark("head", "optional");
        open.push({ level: heading.level, section: inner });
      } else if (BULLET.test(lines.content(line))) {
        const bullet = new Node("bullet", from, to, section).mark("prose");
        if (isChangelog) bullet.mark("key", "unordered");
      } else {
        const content = lines.content(line);
        const isCode = FENCE.test(content) || lines.depth(line) >= 4;
        new Node("paragraph", from, to, section).mark(
          isCode ? "verbatim" : TABLE_RULE.test(content) ? "rule" : "prose",
        );
      }
      for (const { section: outer } of open.slice(1)) outer.end = to;
      line = lines.filledFrom(end);
    }
    return { root, errors: [] };
  };
