/** Guards on names: one that a side removed and the other newly uses, and one that both sides declare. */
import { type Edit, isLayout, sideSpan } from "../diff/edits.js";
import type { LineChange } from "../diff/line-changes.js";
import type { Revision } from "../diff/revision.js";
import { appendTo, memoized } from "../text/collections.js";
import { forEachCodeToken } from "../text/lexical.js";
import { Lines } from "../text/lines.js";
import { declaredName, declaresType, importedNames, isImport } from "../text/shapes.js";
import { otherSide, type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import { contains, type Span, sizeOf, touch } from "../text/span.js";
import { isWordCharacter } from "../text/tokens.js";
import { endOfBlock } from "../text/units.js";
import { isStockWord } from "../text/words.js";
import { REASONS } from "./reasons.js";
import type { Clash } from "./reconcile.js";
import type { Region } from "./regions.js";

/** A name that many changes use is traced through this many of them. */
const MAX_USES_TRACED = 50;
/** A side that rewrote more than this has its names left unchecked, as counting them all would not fit in memory. */
const MAX_CHARACTERS_COUNTED = 4_000_000;

function forEachName(text: string, visit: (name: string) => void): void {
  forEachCodeToken(text, (token) => {
    if (isWordCharacter(token.charCodeAt(0)) && !/^\d/.test(token) && !isStockWord(token)) visit(token);
  });
}

function countOf(name: string, text: string): number {
  let count = 0;
  if (text.includes(name)) forEachName(text, (found) => (count += Number(found === name)));
  return count;
}

/** For each name, the changes after which it occurs more often (`gains`), and less often (`losses`). */
function ledgerOf(revision: Revision): Record<"gains" | "losses", Map<string, LineChange[]>> {
  const ledger = { gains: new Map<string, LineChange[]>(), losses: new Map<string, LineChange[]>() };
  let budget = MAX_CHARACTERS_COUNTED;
  for (const change of revision.changes()) {
    const texts = change.layoutOnly ? ["", ""] : [revision.base.slice(change.base), revision.side.slice(change.side)];
    if (texts[0].length + texts[1].length > budget) continue;
    budget -= texts[0].length + texts[1].length;
    const counts = new Map<string, number>();
    texts.forEach((text, at) => {
      forEachName(text, (name) => counts.set(name, (counts.get(name) ?? 0) + (at === 0 ? -1 : 1)));
    });
    for (const [name, count] of counts)
      if (count !== 0) appendTo(count > 0 ? ledger.gains : ledger.losses, name, change);
  }
  return ledger;
}

/** The lines in which a name on `line` means the same thing: its function, else its class, else the file. */
function scopeOf(base: Lines, line: number, name: string): Span | undefined {
  const content = base.content(line);
  if (isImport(content) && !importedNames(content).includes(name)) return undefined;
  const declaresIt = declaredName(content)?.split(".").at(-1) === name;
  if (declaresIt && declaresType(content)) return { start: 0, end: base.count };
  for (let at = declaresIt ? base.parent(line) : line; at >= 0; at = base.parent(at)) {
    const header = base.content(at) === "{" ? Math.max(0, base.filledBefore(at)) : at;
    if (declaredName(base.content(header)) !== undefined) return { start: header, end: endOfBlock(base, header) };
  }
  return { start: 0, end: base.count };
}

/** What identifies an import or a declaration among its siblings. */
function identityOf(lines: Lines, line: number): string | undefined {
  const content = lines.content(line);
  const name = isImport(content) && !/[({]$/.test(content) ? content : declaredName(content);
  const parent = name === undefined ? -1 : lines.parent(line);
  return name && `${name}\n${parent < 0 ? "" : lines.content(parent)}`;
}

function identitiesIn(lines: Lines, offsets: Span): string[] {
  const span = lines.linesOf(offsets);
  const depth = lines.leastDepth(span);
  const outermost = Array.from({ length: sizeOf(span) }, (_, at) => span.start + at).filter(
    (line) => lines.depth(line) === depth,
  );
  return outermost.flatMap((line) => identityOf(lines, line) ?? []);
}

export class NameGuard {
  private readonly base: Lines;
  private readonly regionOf = new Map<LineChange, Region>();
  private readonly clashes = new Map<Region, Clash[]>();

  /** `watched` are the regions that are merged by tokens. Only they get clashes; elsewhere Git's word stands. */
  constructor(
    private readonly revisions: Pair<Revision>,
    watched: readonly Region[],
  ) {
    this.base = revisions.ours.base;
    for (const region of watched)
      for (const side of SIDES) for (const change of region.changes[side]) this.regionOf.set(change, region);
    if (watched.length === 0) return;
    const ledgers = pairOf((side) => ledgerOf(revisions[side]));
    for (const side of SIDES) {
      const { gains, losses } = ledgers[otherSide(side)];
      for (const [name, removals] of ledgers[side].losses) {
        const uses = gains.get(name)?.slice(0, MAX_USES_TRACED);
        if (uses) this.traceRemoved(side, name, removals.slice(0, MAX_USES_TRACED), uses, losses.get(name) ?? []);
      }
    }
    this.findDeclaredTwice();
  }

  clashesIn(region: Region): readonly Clash[] {
    return this.clashes.get(region) ?? [];
  }

  private flag(change: LineChange, { start, end }: Edit, reason: string): boolean {
    const region = this.regionOf.get(change);
    if (region) appendTo(this.clashes, region, { start, end, reason });
    return region !== undefined;
  }

  /** The edits of a change after which a name occurs more often (`sign` 1) or less often (-1). */
  private editsChanging(side: Side, change: LineChange, name: string, sign: 1 | -1): Edit[] {
    const growth = (edit: Edit): number =>
      countOf(name, edit.text) - countOf(name, this.base.text.slice(edit.start, edit.end));
    return this.revisions[side].editsOf(change).filter((edit) => !isLayout(edit) && sign * growth(edit) > 0);
  }

  private traceRemoved(
    side: Side,
    name: string,
    removals: LineChange[],
    uses: LineChange[],
    alsoRemoved: LineChange[],
  ): void {
    const other = otherSide(side);
    const isGoneFrom = memoized((key: string) => {
      const [start, end] = key.split(" ").map(Number);
      // A use that the other side merely moved is no new use.
      const isNew = alsoRemoved.length === 0 || !alsoRemoved.some((change) => touch(change.base, { start, end }));
      return (
        isNew && countOf(name, this.revisions[side].side.slice(this.revisions[side].linesFor({ start, end }))) === 0
      );
    });
    for (const removal of removals) {
      const region = this.regionOf.get(removal);
      for (const removed of region || uses.some((use) => this.regionOf.has(use))
        ? this.editsChanging(side, removal, name, -1)
        : []) {
        const offset = removed.start + this.base.text.slice(removed.start, removed.end).indexOf(name);
        // Replacing a name speaks for its region. Deleting a line says nothing while the name is in use nearby.
        const scopes = [
          scopeOf(this.base, this.base.lineAt(offset), name),
          removed.kind === "inline" ? region?.lines : undefined,
        ];
        for (const scope of scopes) {
          if (!scope || !uses.some((use) => touch(use.base, scope)) || !isGoneFrom(`${scope.start} ${scope.end}`))
            continue;
          const offsets = this.base.offsetsOf(scope);
          for (const use of uses.filter((change) => touch(change.base, scope))) {
            for (const edit of this.editsChanging(other, use, name, 1)) {
              const atEdge = sizeOf(edit) === 0 && (edit.start === offsets.start || edit.start === offsets.end);
              const isOutside =
                atEdge &&
                scope !== region?.lines &&
                sizeOf(scope) < this.base.count &&
                new Lines(edit.text).leastDepth() <= this.base.depth(scope.start);
              if (!contains(offsets, edit) || isOutside) continue;
              const isFlagged = this.flag(use, edit, REASONS.removedName(name));
              if (!isFlagged || this.regionOf.get(use) === region)
                this.flag(removal, removed, REASONS.removedName(name));
            }
          }
        }
      }
    }
  }

  /** Each import or declaration that a side adds, with the edits that add it. */
  private additionsOf(side: Side): Map<string, [LineChange, Edit][]> {
    const revision = this.revisions[side];
    const additions = new Map<string, [LineChange, Edit][]>();
    for (const change of revision.changes()) {
      if (
        change.layoutOnly ||
        sizeOf(change.side) <= 0 ||
        sizeOf(revision.base.offsetsOf(change.base)) > MAX_CHARACTERS_COUNTED
      )
        continue;
      for (const edit of revision.editsOf(change).filter(({ kind }) => kind === "lines")) {
        const old = identitiesIn(this.base, edit);
        for (const identity of identitiesIn(revision.side, sideSpan(edit)))
          if (!old.includes(identity)) appendTo(additions, identity, [change, edit]);
      }
    }
    return additions;
  }

  private findDeclaredTwice(): void {
    const additions = pairOf((side) => this.additionsOf(side));
    for (const [identity, ours] of additions.ours) {
      const theirs = additions.theirs.get(identity) ?? [];
      if (theirs.length === 0 || ours.some(([, edit]) => theirs.some(([, rival]) => touch(edit, rival)))) continue;
      for (const [change, edit] of [...ours, ...theirs])
        this.flag(change, edit, REASONS.declaredTwice(identity.split("\n")[0]));
    }
  }
}
