/** Finds a name that one side removed and the other newly uses. */
import { type Edit, isLayout } from "../../diff/edits.js";
import type { LineChange } from "../../diff/line-changes.js";
import type { TextDiff } from "../../diff/text-diff.js";
import { forEachCodeToken } from "../../syntax/plain/lexical.js";
import { declaredName, declaresType, importedNames, isImport } from "../../syntax/plain/shapes.js";
import { endOfBlock } from "../../syntax/plain/units.js";
import { isKeyword } from "../../syntax/plain/words.js";
import { appendTo, lazy, memoized } from "../../text/collections.js";
import { Lines } from "../../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES } from "../../text/sides.js";
import { contains, type Span, sizeOf, touch } from "../../text/span.js";
import { isWordCharacter } from "../../text/tokens.js";
import { wordsOf } from "../../text/words.js";
import { REASONS } from "../reasons.js";
import type { Located, Suspicion } from "./suspicion.js";

/** A name that many changes touch is traced through this many of them. */
const MAX_CHANGES_TRACED = 50;
/** Changes beyond this much text go uncounted, since all their names would not fit in memory. */
const MAX_CHARACTERS_COUNTED = 4_000_000;
/** A name replaced by another is taken for renamed if it is gone from this many lines on either hand. */
const RENAMING_REACH = 4;

/** Code never has this many plain words in a row, and a word of a sentence is no name. */
const PROSE = /(?:^|\s)(?:[\p{L}'-]+ ){7}\p{L}/u;

/** `$name`, `${name}`, `{name}` and `\(name)` in a string. */
const INTERPOLATED = /(?<=\$|\{|\\\()[A-Za-z_\u0080-\uffff][\w\u0080-\uffff]*/g;

function forEachName(text: string, visit: (name: string) => void): void {
  forEachCodeToken(text, (token) => {
    if (!isWordCharacter(token.charCodeAt(0))) {
      for (const name of token.length > 2 ? (token.match(INTERPOLATED) ?? []) : []) if (!isKeyword(name)) visit(name);
      return;
    }
    // A shell sets `name` and reads `$name`.
    const name = token[0] === "$" ? token.slice(1) : token;
    if (name !== "" && !/^\d/.test(name) && !isKeyword(name)) visit(name);
  });
}

/** Each line is read by itself, since the text may begin in the middle of a comment or string. */
function countOf(name: string, text: string, enough = Number.POSITIVE_INFINITY): number {
  let count = 0;
  for (let at = text.indexOf(name); at >= 0 && count < enough; at = text.indexOf(name, at)) {
    const start = text.lastIndexOf("\n", at) + 1;
    at = text.indexOf("\n", at) + 1 || text.length;
    forEachName(text.slice(start, at), (found) => (count += Number(found === name)));
  }
  return count;
}

/** For each name, the changes after which it occurs more often, and less often. */
type Ledger = Record<"gains" | "losses", Map<string, LineChange[]>>;

function ledgerOf(diff: TextDiff): Ledger {
  const ledger: Ledger = { gains: new Map(), losses: new Map() };
  let budget = MAX_CHARACTERS_COUNTED;
  for (const change of diff.changes().filter(({ layoutOnly }) => !layoutOnly)) {
    const old = diff.base.slice(change.base);
    const fresh = diff.side.slice(change.side);
    if (old.length + fresh.length > budget) continue;
    budget -= old.length + fresh.length;
    const counts = new Map<string, number>();
    forEachName(old, (name) => counts.set(name, (counts.get(name) ?? 0) - 1));
    forEachName(fresh, (name) => counts.set(name, (counts.get(name) ?? 0) + 1));
    for (const [name, count] of counts)
      if (count !== 0) appendTo(count > 0 ? ledger.gains : ledger.losses, name, change);
  }
  return ledger;
}

/** The edits after which a name occurs more often (`sign` 1) or less often (-1). */
function editsChanging(diff: TextDiff, changes: readonly LineChange[], name: string, sign: 1 | -1): Located[] {
  const growth = (edit: Edit): number =>
    countOf(name, edit.text) - countOf(name, diff.base.text.slice(edit.start, edit.end));
  const located = changes
    .slice(0, MAX_CHANGES_TRACED)
    .flatMap((change) => diff.editsOf(change).map((edit) => ({ change, edit })));
  return located.filter(({ edit }) => !isLayout(edit) && sign * growth(edit) > 0).slice(0, MAX_CHANGES_TRACED);
}

/** The lines in which a name on `line` means the same thing: its function, else its class, else the file. */
function declarationScope(base: Lines, line: number, declaresIt: boolean, blockAt: (header: number) => Span): Span {
  const isGlobal = declaresIt && declaresType(base.content(line));
  for (let at = isGlobal ? -1 : declaresIt ? base.parent(line) : line; at >= 0; at = base.parent(at)) {
    const header = base.content(at) === "{" ? Math.max(0, base.filledBefore(at)) : at;
    const isOutermost = at !== line && base.depth(header) === 0 && !declaresIt;
    if (isOutermost || declaredName(base.content(header)) !== undefined) return blockAt(header);
  }
  return { start: 0, end: base.count };
}

/** The spans of lines from which an edit may have removed a name. */
function scopesOf(base: Lines, name: string, edit: Edit, blockAt: (header: number) => Span): Span[] {
  const offset = edit.start + base.text.slice(edit.start, edit.end).indexOf(name);
  const line = base.lineAt(offset);
  const content = base.content(line);
  if (PROSE.test(content)) return [];
  if (isImport(content)) return importedNames(content).includes(name) ? [{ start: 0, end: base.count }] : [];
  const declaresIt = declaredName(content)?.split(".").at(-1) === name;
  const scope = declarationScope(base, line, declaresIt, blockAt);
  const isWholeName = [name, `$${name}`].includes(base.text.slice(edit.start, edit.end));
  if (isWholeName && wordsOf(edit.text)[0] === edit.text) {
    return [
      scope,
      { start: Math.max(scope.start, line - RENAMING_REACH), end: Math.min(scope.end, line + RENAMING_REACH + 1) },
    ];
  }
  // A member or a call that merely goes says nothing about the thing that it names.
  const before = base.text.slice(Math.max(0, offset - 2), offset);
  const after = base.text.slice(offset + name.length, offset + name.length + 4);
  const isMereUse =
    (/(?:\.|->|::)$/.test(before) || after.startsWith("(")) && !declaresIt && !/^\s?:?=[^=]/.test(after);
  return isMereUse ? [] : [scope];
}

/** Lines inserted at a block's edge are in it only if they are indented so. */
function isWithin(base: Lines, scope: Span, edit: Edit): boolean {
  const offsets = base.offsetsOf(scope);
  const atEdge =
    sizeOf(edit) === 0 && edit.kind === "lines" && (edit.start === offsets.start || edit.start === offsets.end);
  if (!contains(offsets, edit) || !atEdge) return contains(offsets, edit);
  const isBlock = sizeOf(scope) < base.count && endOfBlock(base, scope.start) === scope.end;
  return !isBlock || new Lines(edit.text).leastDepth() > base.depth(scope.start);
}

export function removedButUsed(diffs: Pair<TextDiff>): Suspicion[] {
  const { base } = diffs.ours;
  const blockAt = memoized((start: number): Span => ({ start, end: endOfBlock(base, start) }));
  const ledgers = pairOf((side) => ledgerOf(diffs[side]));
  return SIDES.flatMap((side) =>
    [...ledgers[side].losses].flatMap(([name, losses]) => {
      const remover = diffs[side];
      const user = ledgers[otherSide(side)];
      const gains = user.gains.get(name);
      if (!gains) return [];
      const uses = lazy(() => editsChanging(diffs[otherSide(side)], gains, name, 1));
      const isGoneFrom = memoized((key: string) => {
        const [start, end] = key.split(" ").map(Number);
        // A use that the other side merely moved is no new use.
        const isMoved = user.losses.get(name)?.some((change) => touch(change.base, { start, end }));
        return !isMoved && countOf(name, remover.side.slice(remover.linesFor({ start, end })), 1) === 0;
      });
      return editsChanging(remover, losses, name, -1).flatMap((removal) => {
        const scopes = scopesOf(base, name, removal.edit, blockAt).filter(
          (scope) => gains.some((change) => touch(change.base, scope)) && isGoneFrom(`${scope.start} ${scope.end}`),
        );
        const stale = (scopes.length > 0 ? uses() : []).filter(({ edit }) =>
          scopes.some((scope) => isWithin(base, scope, edit)),
        );
        return stale.map((use) => ({ edits: [use, removal], reason: REASONS.removedName(name) }));
      });
    }),
  );
}
