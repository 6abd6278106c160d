/** Takes an entry out of its list, with the separator and the white space that only it needed. */

import { contains, type Replacement, type Span } from "../text/span.js";
import type { Document } from "./document.js";
import type { Entry } from "./lists.js";
import { normalizedComment } from "./normalize.js";

const gone = (start: number, end: number): Span & { text: string } => ({ start, end, text: "" });

const breaksBetween = ({ text }: Document, start: number, end: number): number =>
  text.slice(start, end).split("\n").length;

/** The innermost entry around `span` goes. An import whose list that would empty goes whole. */
export function removalOf(document: Document, span: Span): (Span & { readonly text: string })[] {
  const around = document.top().entriesAround(span);
  let entry = around.pop() as Entry | undefined;
  const isAlone = (own: Entry): boolean => own.list.items.length === 1 && (own.list.holder?.traits.isImport ?? false);
  const hasOtherImports = (statement: Entry): boolean =>
    !!document.bindings()?.imports.some((other) => contains(statement, other) && !contains(span, other));
  while (entry && isAlone(entry) && !hasOtherImports(around[around.length - 1])) entry = around.pop();
  if (!entry) return [];
  if (entry.traits.isImport && !contains(span, entry.code) && hasOtherImports(entry)) {
    // It shares its statement with others, though not in a list.
    const after = /^\s*,\s*/.exec(document.text.slice(span.end, entry.code.end))?.[0];
    const before = /,\s*$/.exec(document.text.slice(entry.code.start, span.start))?.[0] ?? "";
    return [after ? gone(span.start, span.end + after.length) : gone(span.start - before.length, span.end)];
  }
  const { entries } = entry.list;
  const [previous, next] = [-1, 1].map((step) => entries[entries.indexOf(entry) + step]);
  // The comment above a file's first entry may be the file's own.
  const start = previous || entry.list.holder ? entry.start : entry.code.start;
  // Of the gaps on either hand the wider stays, since it may set a group off.
  if (
    next &&
    (!previous || breaksBetween(document, previous.end, start) >= breaksBetween(document, entry.end, next.start))
  )
    return [gone(start, next.start)];
  if (!previous) return [gone(start, entry.end)];
  const dropsSeparator = !next && entry.separatorEnd === entry.code.end && previous.separatorEnd > previous.code.end;
  return [...(dropsSeparator ? [gone(previous.code.end, previous.separatorEnd)] : []), gone(previous.end, entry.end)];
}

/** A duplicate goes, but not a comment on it that says something of its own. */
export function removalOfDuplicate(document: Document, span: Span, kept: Span): Replacement[] {
  const [entry, other] = [span, kept].map((own) => document.top().entriesAround(own).at(-1));
  const commentsOf = ({ start, code, separatorEnd, end }: Entry): string =>
    normalizedComment(`${document.text.slice(start, code.start)}\n${document.text.slice(separatorEnd, end)}`);
  const removal = removalOf(document, span);
  const takesComment =
    entry &&
    other &&
    removal.some((own) => contains(own, entry.code)) &&
    !commentsOf(other).includes(commentsOf(entry));
  if (!takesComment) return removal;
  const gap = /^\s*/.exec(document.text.slice(entry.separatorEnd, entry.list.inside.end))?.[0] ?? "";
  return [gone(entry.code.start, entry.separatorEnd + gap.length)];
}
