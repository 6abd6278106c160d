/**
 * The three-way merge of one text: by lines, and then by tokens where lines conflict.
 * It serves whole files and moved sections alike. Every line of the texts must end in a newline.
 */
import { applyEdits } from "../diff/edits.js";
import { diffsOf, type TextDiff } from "../diff/text-diff.js";
import { openMarksIn, readLexically } from "../syntax/plain/lexical.js";
import { appendTo } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { changedSide, otherSide, type Pair, pairOf, SIDES, type Sides, sidesOf } from "../text/sides.js";
import { type Span, touching } from "../text/span.js";
import { assemble, stepsOutside } from "./assemble.js";
import { isVoid } from "./chunk-edits.js";
import { type Chunk, conflict, isConflict, renderVersion, settled, sourceOf } from "./chunks.js";
import { type LaterChecks, suspicionsIn } from "./guards/across-text.js";
import { brokenContext, repeatedText } from "./guards/in-region.js";
import { REASONS } from "./reasons.js";
import { type Clash, reconcile } from "./reconcile.js";
import { type Region, regionsOf, textsOf } from "./regions.js";
import { IndentMerger } from "./reindent.js";
import { fuseEdits, replacedAround } from "./replaced.js";

/**
 * `lines` merges as Git does. `tokens` goes finer where that conflicts.
 * `moved` also checks changes that do not meet, since in a moved section nobody has seen them together.
 */
export type Grain = "lines" | "tokens" | "moved";

/** A contested region longer than this is not merged by tokens, which take some 60 bytes of memory a character. */
const MAX_CONTESTED_CHARACTERS = 8_000_000;
/** The brackets of a whole text are checked up to this length. Each region's are checked regardless. */
const MAX_CHARACTERS_BALANCED = 1_000_000;

class TextMerger {
  private readonly base: Lines;
  private readonly indents: IndentMerger;
  private readonly openMarkAt: (offset: number) => string | undefined;

  constructor(
    private readonly diffs: Pair<TextDiff>,
    private readonly grain: Grain,
    private readonly later: LaterChecks = {},
  ) {
    this.base = diffs.ours.base;
    this.indents = new IndentMerger(diffs);
    this.openMarkAt = openMarksIn(this.base.text);
  }

  merge(): Chunk[] {
    const chunks: Chunk[] = [];
    let line = 0;
    let regions = this.regionsWithTexts([]);
    const replaced = pairOf((side) => {
      const contested = regions.filter(({ texts }) => this.needsTokens(texts));
      const changed = contested.flatMap(({ region }) => region.changes[otherSide(side)].map(({ base }) => base));
      return replacedAround(this.diffs[side], changed);
    });
    const wholes = SIDES.flatMap((side) => replaced[side].map((lines) => this.base.withBlanks(lines)));
    if (wholes.length > 0) regions = this.regionsWithTexts(wholes);
    const watched = new Set(regions.filter(({ texts }) => this.needsTokens(texts)).map(({ region }) => region));
    const distant = this.distantClashes(watched);
    for (const { region, texts } of regions) {
      chunks.push(settled(this.base.slice({ start: line, end: region.lines.start })));
      const side = changedSide(texts);
      const given = distant.get(region) ?? [];
      if (side && given.length === 0) chunks.push(settled(texts[side], texts));
      else if (!watched.has(region)) chunks.push(conflict(texts, REASONS.sameLines));
      else for (const chunk of this.mergeByTokens(region, texts, given, replaced)) chunks.push(chunk);
      line = region.lines.end;
    }
    chunks.push(settled(this.base.slice({ start: line, end: this.base.count })));
    return chunks.filter((chunk) => !isVoid(chunk));
  }

  private regionsWithTexts(wholes: readonly Span[]): { region: Region; texts: Sides<string> }[] {
    return regionsOf(this.diffs, wholes).map((region) => ({ region, texts: textsOf(region, this.diffs) }));
  }

  /** Only the regions that are merged by tokens get these. Elsewhere Git's word stands. */
  private distantClashes(watched: ReadonlySet<Region>): Map<Region, Clash[]> {
    const clashes = new Map<Region, Clash[]>();
    if (watched.size === 0) return clashes;
    const regionOf = new Map(
      [...watched].flatMap((region) =>
        SIDES.flatMap((side) => region.changes[side].map((change) => [change, region] as const)),
      ),
    );
    for (const { edits, reason } of suspicionsIn(this.diffs, this.grain === "moved", this.later)) {
      const region = edits.map(({ change }) => regionOf.get(change)).find(Boolean);
      for (const { change, edit } of edits) {
        if (region && regionOf.get(change) === region)
          appendTo(clashes, region, { start: edit.start, end: edit.end, reason });
      }
    }
    return clashes;
  }

  private needsTokens(texts: Sides<string>): boolean {
    if (this.grain === "lines" || texts.ours === texts.theirs || texts.base.length > MAX_CONTESTED_CHARACTERS)
      return false;
    return this.grain === "moved" || changedSide(texts) === undefined;
  }

  private mergeByTokens(
    region: Region,
    texts: Sides<string>,
    given: readonly Clash[],
    replaced: Pair<readonly Span[]>,
  ): Chunk[] {
    const span = this.base.offsetsOf(region.lines);
    const edits = pairOf((own) => {
      const found = region.changes[own].flatMap((change) => this.diffs[own].editsOf(change));
      return fuseEdits(
        this.base,
        found,
        touching(replaced[own], region.lines, (lines) => lines),
      );
    });
    const reconciled = reconcile(this.base, span, edits, this.indents);
    for (const own of SIDES) {
      if (applyEdits(this.base.text, span, reconciled.edits[own]) !== texts[own])
        throw new Error(`a change of ${own} went missing near line ${region.lines.start + 1}`);
    }
    const clashes = [...reconciled.clashes, ...given];
    const settledSteps = stepsOutside(this.base, { ...reconciled, clashes });
    const repeats = repeatedText(this.base, span, settledSteps);
    for (const clash of repeats) clashes.push(clash);
    const remaining = repeats.length === 0 ? settledSteps : stepsOutside(this.base, { ...reconciled, clashes });
    const setting = { base: this.base, span, open: this.openMarkAt(span.start) };
    if (remaining.length > 0)
      clashes.push(...brokenContext(setting, remaining, clashes.length === 0 ? texts : undefined));
    return assemble(this.base, span, { ...reconciled, clashes });
  }
}

/** A bracket that both sides added counts once, although each may have given it a partner of its own. */
function losesBalance(diffs: Pair<TextDiff>, merged: string): boolean {
  if (merged.length > MAX_CHARACTERS_BALANCED) return false;
  const lone = pairOf((side) => readLexically(diffs[side].side.text).loneBrackets);
  return (
    lone.ours === lone.theirs &&
    lone.ours === readLexically(diffs.ours.base.text).loneBrackets &&
    lone.ours !== readLexically(merged).loneBrackets
  );
}

export function mergeDiffs(diffs: Pair<TextDiff>, grain: Grain, later: LaterChecks = {}): Chunk[] {
  const texts = sidesOf((version) => (version === "base" ? diffs.ours.base : diffs[version].side).text);
  const side = changedSide(texts);
  if (side) return [settled(texts[side], texts)];
  const chunks = new TextMerger(diffs, grain, later).merge();
  const isOurs = grain === "moved" || chunks.some((chunk) => !isConflict(chunk) && chunk.isCombined);
  if (
    !isOurs ||
    (later.referee && grain !== "moved") ||
    chunks.some(isConflict) ||
    !losesBalance(diffs, renderVersion(chunks, "ours"))
  )
    return chunks;
  const byLines = new TextMerger(diffs, "lines").merge();
  return byLines.some(isConflict)
    ? byLines.map((chunk) => (isConflict(chunk) ? { ...chunk, reason: REASONS.brackets } : chunk))
    : [conflict(texts, REASONS.brackets)];
}

/** The chunks of a result that is known already: those of a merge by lines, unless that gives another text. */
export function chunksOf(text: string, diffs: Pair<TextDiff>): Chunk[] {
  const chunks = new TextMerger(diffs, "lines").merge();
  const isSame = !chunks.some(isConflict) && renderVersion(chunks, "ours") === text;
  return isSame ? chunks : [settled(text, sourceOf(chunks))];
}

export function mergeStrings(texts: Sides<string>, grain: Grain, later?: LaterChecks): Chunk[] {
  return mergeDiffs(diffsOf(new Lines(texts.base), texts), grain, later);
}
