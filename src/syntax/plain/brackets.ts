/** Pairs brackets, tags and indented blocks, and finds what stays unpaired. */
import type { Lines } from "../../text/lines.js";
import { byPosition, type Span } from "../../text/span.js";
import { forEachCodeToken } from "./lexical.js";
import { isCloser, isComment, isContinuation, opensBlock } from "./shapes.js";
import { endOfBlock } from "./units.js";

const PARTNERS: Readonly<Record<string, string>> = { ")": "(", "]": "[", "}": "{" };

/** How far a bracket's partner is sought. */
const MAX_CHARACTERS_WRAPPED = 20_000;

/** Beyond this length, a text is data, and is not read for errors. */
const MAX_CHARACTERS_CHECKED = 1_000_000;

function loneOffsetsIn(text: string): number[] {
  const lone: number[] = [];
  forEachCodeToken(text, (token, start) => {
    if (token.length > 1 || !"()[]{}".includes(token)) return;
    if (lone.length > 0 && text[lone[lone.length - 1]] === PARTNERS[token]) lone.pop();
    else lone.push(start);
  });
  return lone;
}

export const loneBracketsIn = (text: string): string =>
  loneOffsetsIn(text)
    .map((start) => text[start])
    .join("");

/** Lone brackets, blocks with no body, and bodies with no line to open them. */
export function plainErrorsIn(lines: Lines): Span[] {
  if (lines.text.length > MAX_CHARACTERS_CHECKED) return [];
  const errors = loneOffsetsIn(lines.text).map((start) => ({ start, end: start + 1 }));
  for (let line = lines.filledFrom(0), next = 0; line < lines.count; line = next) {
    const content = lines.content(line);
    next = lines.filledFrom(line + 1);
    const isDeeper = lines.depth(next) > lines.depth(line);
    const isOdd = isDeeper
      ? !opensBlock(content) && !(isContinuation(content) && !isCloser(content))
      : content.endsWith(":");
    if (isOdd && !isComment(content))
      errors.push({ start: lines.contentStart(line), end: lines.contentEnd(isDeeper ? next : line) });
  }
  return errors.sort(byPosition);
}

const OPENER_OR_CLOSER = /([([{]|(?<!\w)<[a-z][^<>]*(?<!\/)>|#if)|[)\]}]|<\/[a-z][^<>]*>|#endif/g;

export function wrappingsOpenedIn(lines: Lines, span: Span, literalsIn: (span: Span) => readonly Span[]): Span[] {
  const last = lines.lineAt(span.end - 1);
  const opensByColon = lines.content(last).endsWith(":") && lines.contentEnd(last) <= span.end;
  const blocks = opensByColon
    ? [{ start: lines.contentEnd(last) - 1, end: lines.contentEnd(endOfBlock(lines, last) - 1) }]
    : [];
  const open: number[] = [];
  const wrappings: Span[] = [];
  for (const { 0: token, 1: opener, index } of lines.text
    .slice(span.start, span.end + MAX_CHARACTERS_WRAPPED)
    .matchAll(OPENER_OR_CLOSER)) {
    const start = span.start + index;
    if (start >= span.end && !(open[0] < span.end)) break;
    if (literalsIn({ start, end: start + 1 }).length > 0) continue;
    const partner = opener ? undefined : open.pop();
    if (opener) open.push(start);
    else if (partner !== undefined && partner < span.end && start >= span.end)
      wrappings.push({ start: partner, end: start + token.length });
  }
  return [...blocks.filter(({ end }) => end > span.end), ...wrappings];
}
