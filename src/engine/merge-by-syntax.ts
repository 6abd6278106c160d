/** Merges one text with its grammar's help: by entries where its text conflicts, and then past the referee. */
import { misplacedEntries } from "../check/headings.js";
import { findFaults, findTwins, objectionTo } from "../check/referee.js";
import { type Fault, Review } from "../check/review.js";
import { Revision } from "../diff/revision.js";
import { conflictTest, withFineSpans, withObjections, withReplacements } from "../merge/chunk-edits.js";
import { type Chunk, isConflict, renderVersion, settled } from "../merge/chunks.js";
import type { LaterChecks } from "../merge/guards/across-text.js";
import { mergeLists } from "../merge/lists/merge-lists.js";
import { type Grain, mergeStrings } from "../merge/merge-text.js";
import { languageOf } from "../syntax/languages.js";
import { MAX_PARSED_CHARACTERS, type Outline, type Outlines } from "../syntax/outline.js";
import { sum } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { otherSide, type Pair, SIDES, type Side, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { changesOnlyLayout, lettersOf } from "./formatting.js";
import type { EngineSettings } from "./settings.js";

export const laterChecksFor = (
  path: string,
  { ours, theirs }: Pair<Revision>,
  { names }: EngineSettings,
): LaterChecks => {
  const language =
    Math.max(ours.side.text.length, theirs.side.text.length) > MAX_PARSED_CHARACTERS ? undefined : languageOf(path);
  return { referee: language !== undefined, names: language?.names !== undefined && names !== "off" };
};

const textsOf = (revisions: Pair<Revision>): Sides<string> =>
  sidesOf((version) => (version === "base" ? revisions.ours.base : revisions[version].side).text);

export class SyntaxMerger {
  private readonly texts: Sides<string>;

  constructor(
    private readonly path: string,
    private readonly revisions: Pair<Revision>,
    private readonly outlines: Outlines,
    private readonly later: LaterChecks,
  ) {
    this.texts = textsOf(revisions);
  }

  private readonly outlineOf = (text: string): Outline | undefined => this.outlines.of(this.path, text);

  /** Whether a result says just what a side says. */
  private saysAs(side: Side, chunks: readonly Chunk[]): boolean {
    return (
      !chunks.some(isConflict) &&
      this.outlineOf(renderVersion(chunks, side))?.essence() === this.outlineOf(this.texts[side])?.essence()
    );
  }

  /** Undefined if entries settle nothing that text did not. */
  private byEntries(grain: Grain, isForced: boolean): Chunk[] | undefined {
    const outlines = sidesOf((version) => this.outlineOf(this.texts[version]));
    if (VERSIONS.some((version) => !outlines[version])) return undefined;
    const rest = mergeLists(outlines as Sides<Outline>, this.revisions, isForced);
    if (VERSIONS.every((version) => rest[version] === this.texts[version])) return undefined;
    const isWhole = (text: string): boolean => text === "" || text.endsWith("\n");
    return VERSIONS.every((version) => isWhole(rest[version])) ? mergeStrings(rest, grain, this.later) : undefined;
  }

  /** `chunks`, the merge of the text, or a better one. Where one side ran a formatter, the result says what the other says. */
  improved(chunks: readonly Chunk[], grain: Grain): readonly Chunk[] {
    const formatter = SIDES.find((side) => changesOnlyLayout(this.path, this.revisions[side], this.outlines));
    if (formatter) {
      const editor = otherSide(formatter);
      if (this.saysAs(editor, chunks)) return chunks;
      const retried = this.byEntries(grain, true);
      return this.withMeetings(
        retried && this.saysAs(editor, retried) ? retried : [settled(this.texts[editor])],
        chunks,
      );
    }
    const retried = chunks.some(isConflict) ? this.byEntries(grain, false) : undefined;
    return retried && sizeInConflict(retried) < sizeInConflict(chunks) ? this.withMeetings(retried, chunks) : chunks;
  }

  /** Marks the lines that the merge of text had in conflict, or had combined, as worth a look. */
  private withMeetings(chunks: readonly Chunk[], earlier: readonly Chunk[]): Chunk[] {
    const revision = new Revision(new Lines(renderVersion(earlier, "ours")), new Lines(renderVersion(chunks, "ours")));
    const spans: Span[] = [];
    let start = 0;
    for (const chunk of earlier) {
      const end = start + renderVersion([chunk], "ours").length;
      if (isConflict(chunk) || chunk.fine)
        spans.push(revision.side.offsetsOf(revision.linesFor(revision.base.linesOf({ start, end }))));
      start = end;
    }
    return withFineSpans(chunks, spans);
  }

  /** `written` are the sides before any edit followed a move. `isGits` says that Git gives these very chunks. */
  refereed(
    given: readonly Chunk[],
    written: Pair<Revision>,
    isGits: boolean,
    warn: (fault: Fault, review: Review) => void,
  ): readonly Chunk[] {
    const first = this.judge(given, written, isGits);
    const retried = first.faults.length > 0 ? this.byEntries("tokens", false) : undefined;
    const second =
      retried && !retried.some(isConflict) ? this.judge(this.withMeetings(retried, given), written, false) : undefined;
    const { chunks, review, faults } = second?.faults.length === 0 ? second : first;
    const misplaced = languageOf(this.path)?.headings ? misplacedEntries(review) : [];
    if (isGits) for (const fault of misplaced) warn(fault, review);
    const objections = [...faults, ...(isGits ? [] : misplaced)].map((fault) => objectionTo(review, fault));
    return objections.length > 0 ? withObjections(chunks, "ours", objections) : chunks;
  }

  private judge(
    given: readonly Chunk[],
    written: Pair<Revision>,
    isGits: boolean,
  ): { chunks: readonly Chunk[]; review: Review; faults: Fault[] } {
    const reviewOf = (chunks: readonly Chunk[]): Review =>
      new Review(renderVersion(chunks, "ours"), this.revisions, written, this.path, this.outlines);
    let chunks = given;
    let review = reviewOf(chunks);
    let twins = findTwins(review);
    if (twins.removals.length > 0 && !twins.removals.some(conflictTest(chunks, "ours"))) {
      chunks = withReplacements(chunks, "ours", twins.removals);
      review = reviewOf(chunks);
      twins = findTwins(review);
    }
    // Half of a conflict need not make sense, so only twins can be told there.
    const others = chunks.some(isConflict) ? [] : findFaults(review, isGits);
    return { chunks, review, faults: [...twins.faults, ...others] };
  }
}

const sizeInConflict = (chunks: readonly Chunk[]): number =>
  sum(chunks.filter(isConflict), ({ sides }) => 1 + lettersOf(sides.ours + sides.theirs).length);
