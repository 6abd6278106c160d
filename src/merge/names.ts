/** Guards on names: one that a side removed and the other newly uses, and one that both sides declare. */
import { type Edit, isLayout } from "../diff/edits.js";
import type { LineChange } from "../diff/line-changes.js";
import type { Revision } from "../diff/revision.js";
import { appendTo, lazy } from "../text/collections.js";
import { codeTokensOf } from "../text/lexical.js";
import type { Lines } from "../text/lines.js";
import { declaredName, isImport } from "../text/shapes.js";
import { otherSide, type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import { contains, hull, type Span } from "../text/span.js";
import { isWordCharacter } from "../text/tokens.js";
import { endOfBlock, unitsOf } from "../text/units.js";
import { isStockWord } from "../text/words.js";
import { REASONS } from "./reasons.js";
import type { Clash } from "./reconcile.js";

const isName = (token: string): boolean =>
  isWordCharacter(token.charCodeAt(0)) && !/^\d/.test(token) && !isStockWord(token);
const namesIn = (text: string): string[] => codeTokensOf(text).filter(isName);

function mentions(text: string, name: string): boolean {
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    const joined = (offset: number): boolean =>
      offset >= 0 && offset < text.length && isWordCharacter(text.charCodeAt(offset));
    if (!joined(at - 1) && !joined(at + name.length)) return true;
  }
  return false;
}

/** The names that go with some removed lines. Those inside a whole declaration were its own business. */
function namesRemovedWith(text: string): string[] {
  const units = unitsOf(text);
  return units?.kind === "declarations" ? units.units.flatMap(({ name }) => namesIn(name).slice(-1)) : namesIn(text);
}

/** How many more times each name occurs after the changes. */
function nameCounts(revision: Revision, changes: readonly LineChange[]): Map<string, number> {
  const counts = new Map<string, number>();
  const count = (names: string[], by: number): void => {
    for (const name of names) counts.set(name, (counts.get(name) ?? 0) + by);
  };
  for (const change of changes.filter(({ layoutOnly }) => !layoutOnly)) {
    const [old, fresh] = [revision.base.slice(change.base), revision.side.slice(change.side)];
    count(fresh === "" ? namesRemovedWith(old) : namesIn(old), -1);
    count(namesIn(fresh), 1);
  }
  return counts;
}

function enclosingDeclaration(base: Lines, lines: Span): Span | undefined {
  for (let line = Math.min(base.filledFrom(lines.start), base.count - 1); line >= 0; line = base.parent(line)) {
    if (declaredName(base.content(line)) !== undefined)
      return hull(lines, { start: line, end: endOfBlock(base, line) });
  }
  return undefined;
}

/** What identifies an import or a declaration among its siblings. */
function identityOf(lines: Lines, line: number): string | undefined {
  const content = lines.content(line);
  const name = isImport(content) && !/[({]$/.test(content) ? content : declaredName(content);
  if (name === undefined) return undefined;
  const parent = lines.parent(line);
  return `${name}\n${parent < 0 ? "" : lines.content(parent)}`;
}

export class NameGuard {
  private readonly base: Lines;
  private readonly contestedByScope = new Map<string, Pair<readonly string[]>>();
  private readonly additions: Pair<() => Map<string, Edit[]>>;

  constructor(private readonly revisions: Pair<Revision>) {
    this.base = revisions.ours.base;
    this.additions = pairOf((side) => lazy(() => this.indexAdditions(side)));
  }

  /** `edits` are those in `lines` that only one side made. */
  check(lines: Span, edits: Pair<readonly Edit[]>): Clash[] {
    const wide = [enclosingDeclaration(this.base, lines) ?? lines, { start: 0, end: this.base.count }];
    return SIDES.flatMap((side) => {
      const removes = (name: string) => (edit: Edit) => mentions(this.base.text.slice(edit.start, edit.end), name);
      // Deleting a line says little about a name that is still in use nearby. Replacing the name does.
      const replaced = this.contested(lines)[side].filter((name) =>
        edits[side].some((edit) => edit.kind === "inline" && removes(name)(edit)),
      );
      const names = new Set([...replaced, ...wide.flatMap((scope) => this.contested(scope)[side])]);
      const stale = [...names].flatMap((name) => {
        const uses = edits[otherSide(side)].filter((edit) => !isLayout(edit) && mentions(edit.text, name));
        return [...edits[side].filter(removes(name)), ...uses].map(({ start, end }) => ({
          start,
          end,
          reason: REASONS.removedName(name),
        }));
      });
      return [...stale, ...edits[side].flatMap((edit) => this.declaredElsewhere(side, edit))];
    });
  }

  /** For each side, the names that it removed from the scope altogether and that the other side newly uses there. */
  private contested(scope: Span): Pair<readonly string[]> {
    const key = `${scope.start} ${scope.end}`;
    let names = this.contestedByScope.get(key);
    if (!names) {
      const changes = pairOf((side) =>
        this.revisions[side].changesTouching(scope).filter((change) => contains(scope, change.base)),
      );
      const counts = pairOf((side) => nameCounts(this.revisions[side], changes[side]));
      names = pairOf((side) => {
        const dwindling = [...counts[side]].filter(
          ([name, count]) => count < 0 && (counts[otherSide(side)].get(name) ?? 0) > 0,
        );
        if (dwindling.length === 0) return [];
        const [first, last] = [changes[side][0], changes[side][changes[side].length - 1]];
        const text = this.revisions[side].side.slice({
          start: first.side.start - (first.base.start - scope.start),
          end: last.side.end + (scope.end - last.base.end),
        });
        const remaining = new Set(namesIn(text));
        return dwindling.map(([name]) => name).filter((name) => !remaining.has(name));
      });
      this.contestedByScope.set(key, names);
    }
    return names;
  }

  /** The identities that an edit of whole lines adds. */
  private addedBy(side: Side, edit: Edit): string[] {
    if (edit.kind !== "lines") return [];
    const identities = (lines: Lines, offsets: Span): string[] => {
      const { start, end } = lines.linesOf(offsets);
      const depth = lines.leastDepth({ start, end });
      return Array.from(
        { length: end - start },
        (_, at) => (lines.depth(start + at) === depth && identityOf(lines, start + at)) || [],
      ).flat();
    };
    const old = new Set(identities(this.base, edit));
    return identities(this.revisions[side].side, {
      start: edit.sideStart,
      end: edit.sideStart + edit.text.length,
    }).filter((identity) => !old.has(identity));
  }

  private indexAdditions(side: Side): Map<string, Edit[]> {
    const revision = this.revisions[side];
    const index = new Map<string, Edit[]>();
    for (const edit of revision.changes().flatMap((change) => (change.layoutOnly ? [] : revision.editsOf(change)))) {
      for (const identity of this.addedBy(side, edit)) appendTo(index, identity, edit);
    }
    return index;
  }

  private declaredElsewhere(side: Side, edit: Edit): Clash[] {
    const twice = this.addedBy(side, edit).find((identity) => {
      const rivals = this.additions[otherSide(side)]().get(identity);
      return rivals?.every((rival) => rival.start !== edit.start);
    });
    return twice === undefined
      ? []
      : [{ start: edit.start, end: edit.end, reason: REASONS.declaredTwice(twice.split("\n")[0]) }];
  }
}
