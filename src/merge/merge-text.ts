/**
 * The three-way merge of one text: by lines, and then by tokens where lines conflict.
 * It serves whole files and moved sections alike. Every line of the texts must end in a newline.
 */

import { applyEdits } from "../diff/edits.js";
import { type TextDiff, textsOf } from "../diff/text-diff.js";
import type { Lines } from "../text/lines.js";
import { changedSide, otherSide, type Pair, pairOf, SIDES, type Sides } from "../text/sides.js";
import { type Span, touching } from "../text/span.js";
import { assemble, stepsOutside } from "./assemble.js";
import { isVoid } from "./chunk-edits.js";
import { type Chunk, conflict, isConflict, renderVersion, settled, sourceOf } from "./chunks.js";
import { reconcile } from "./reconcile.js";
import { type Region, regionsOf, textsIn } from "./regions.js";
import { IndentMerger } from "./reindent.js";
import { repeatedText } from "./repeats.js";
import { fuseEdits, replacedAround } from "./replaced.js";
import { editsBesideSwaps } from "./swaps.js";

/** `lines` merges as Git does. `tokens` goes finer where that conflicts. */
export type Grain = "lines" | "tokens";

/** A contested region longer than this is not merged by tokens, which take some 60 bytes of memory a character. */
const MAX_CONTESTED_CHARACTERS = 8_000_000;
class TextMerger {
  private readonly base: Lines;
  private readonly indents: IndentMerger;

  constructor(
    private readonly diffs: Pair<TextDiff>,
    private readonly grain: Grain,
  ) {
    this.base = diffs.ours.base;
    this.indents = new IndentMerger(diffs);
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
    for (const { region, texts } of regions) {
      chunks.push(settled(this.base.slice({ start: line, end: region.lines.start })));
      const side = changedSide(texts);
      if (this.needsTokens(texts)) for (const chunk of this.mergeByTokens(region, texts, replaced)) chunks.push(chunk);
      else chunks.push(side ? settled(texts[side], texts) : conflict(texts, { kind: "same-lines" }));
      line = region.lines.end;
    }
    chunks.push(settled(this.base.slice({ start: line, end: this.base.count })));
    return chunks.filter((chunk) => !isVoid(chunk));
  }

  private regionsWithTexts(wholes: readonly Span[]): { region: Region; texts: Sides<string> }[] {
    return regionsOf(this.diffs, wholes).map((region) => ({ region, texts: textsIn(region, this.diffs) }));
  }

  private needsTokens(texts: Sides<string>): boolean {
    return this.grain === "tokens" && changedSide(texts) === undefined && texts.base.length <= MAX_CONTESTED_CHARACTERS;
  }

  private mergeByTokens(region: Region, texts: Sides<string>, replaced: Pair<readonly Span[]>): Chunk[] {
    const span = this.base.offsetsOf(region.lines);
    const edits = pairOf((own) => {
      const found = region.changes[own].flatMap((change) => this.diffs[own].editsOf(change));
      return fuseEdits(
        this.base,
        found,
        touching(replaced[own], region.lines, (lines) => lines),
      );
    });
    const reconciled = reconcile(this.diffs, span, edits, this.indents);
    for (const own of SIDES) {
      if (applyEdits(this.base.text, span, reconciled.edits[own]) !== texts[own])
        throw new Error(`a change of ${own} went missing near line ${region.lines.start + 1}`);
    }
    const faults = [...reconciled.faults, ...editsBesideSwaps(this.diffs, span, reconciled.edits)];
    const repeats = repeatedText(this.diffs, span, stepsOutside(this.base, { ...reconciled, faults }));
    return assemble(this.base, span, { ...reconciled, faults: [...faults, ...repeats] });
  }
}

export function mergeDiffs(diffs: Pair<TextDiff>, grain: Grain): Chunk[] {
  const texts = textsOf(diffs);
  const side = changedSide(texts);
  return side ? [settled(texts[side], texts)] : new TextMerger(diffs, grain).merge();
}

/** The chunks of a result that is known already: those of a merge by lines, unless that gives another text. */
export function chunksOf(text: string, diffs: Pair<TextDiff>): Chunk[] {
  const chunks = new TextMerger(diffs, "lines").merge();
  const isSame = !chunks.some(isConflict) && renderVersion(chunks, "ours") === text;
  return isSame ? chunks : [settled(text, sourceOf(chunks))];
}
