/** Merges one text with its grammar's help: by entries where its text conflicts, and then past the referee. */
import { faultsIn } from "../check/referee.js";
import type { Versions } from "../check/review.js";
import { TextDiff } from "../diff/text-diff.js";
import { cutChunk } from "../merge/chunk-edits.js";
import { type Chunk, isConflict, renderVersion, settled } from "../merge/chunks.js";
import type { LaterChecks } from "../merge/guards/across-text.js";
import { mergeLists } from "../merge/lists/merge-lists.js";
import { type Grain, mergeStrings } from "../merge/merge-text.js";
import { MergedFile } from "../merge/merged-file.js";
import { languageOf } from "../syntax/languages.js";
import type { Outline, Outlines } from "../syntax/outline.js";
import { lazy, sum } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { otherSide, type Pair, SIDES, type Side, type Sides, sidesOf, VERSIONS } from "../text/sides.js";
import type { Following } from "./find-moves.js";
import { changesOnlyLayout, lettersOf } from "./formatting.js";

/** A file that cannot be parsed keeps the guards of plain text. */
export function laterChecksFor(path: string, diffs: Pair<TextDiff>, { settings, outlines }: Following): LaterChecks {
  const isParsed = lazy(() => SIDES.every((side) => outlines.of(path, diffs[side].side.text) !== undefined));
  return {
    get referee() {
      return isParsed();
    },
    get names() {
      return languageOf(path)?.names?.modules !== undefined && settings.names !== "off" && isParsed();
    },
  };
}

const textsOf = (diffs: Pair<TextDiff>): Sides<string> =>
  sidesOf((version) => (version === "base" ? diffs.ours.base : diffs[version].side).text);

export class SyntaxMerger {
  private readonly texts: Sides<string>;

  constructor(
    private readonly path: string,
    private readonly diffs: Pair<TextDiff>,
    private readonly outlines: Outlines,
    private readonly later: LaterChecks,
  ) {
    this.texts = textsOf(diffs);
  }

  private readonly outlineOf = (text: string): Outline | undefined => this.outlines.of(this.path, text);

  /** Whether a result says just what a side says. */
  private saysAs(side: Side, chunks: readonly Chunk[]): boolean {
    return (
      !chunks.some(isConflict) &&
      this.outlineOf(renderVersion(chunks, side))?.normalized() === this.outlineOf(this.texts[side])?.normalized()
    );
  }

  /** Undefined if entries settle nothing that text did not. */
  private byEntries(grain: Grain, isForced: boolean): Chunk[] | undefined {
    const outlines = sidesOf((version) => this.outlineOf(this.texts[version]));
    if (VERSIONS.some((version) => !outlines[version])) return undefined;
    const rest = mergeLists(outlines as Sides<Outline>, this.diffs, isForced);
    if (VERSIONS.every((version) => rest[version] === this.texts[version])) return undefined;
    const isWhole = (text: string): boolean => text === "" || text.endsWith("\n");
    return VERSIONS.every((version) => isWhole(rest[version])) ? mergeStrings(rest, grain, this.later) : undefined;
  }

  /** `chunks`, the merge of the text, or a better one. Where one side ran a formatter, the result says what the other says. */
  improved(chunks: readonly Chunk[], grain: Grain): readonly Chunk[] {
    const formatter = SIDES.find((side) => changesOnlyLayout(this.path, this.diffs[side], this.outlines));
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

  /** Gives a merge by entries the sources of the merge of text, and marks the lines that that had not simply taken. */
  private withMeetings(chunks: readonly Chunk[], earlier: readonly Chunk[]): Chunk[] {
    const { texts } = this;
    const whole = new Lines(renderVersion(chunks, "ours"));
    const diff = new TextDiff(new Lines(renderVersion(earlier, "ours")), whole);
    const meetings = new MergedFile(() => earlier)
      .inResult("ours")
      .flatMap(({ chunk, ...span }) =>
        isConflict(chunk) || chunk.isCombined ? whole.offsetsOf(diff.linesFor(diff.base.linesOf(span))) : [],
      );
    const placed = new MergedFile(() => chunks).inResult("ours");
    const edges = [...new Set([...placed, ...meetings].flatMap(({ start, end }) => [start, end]))].sort(
      (a, b) => a - b,
    );
    const open = placed.filter(({ chunk }) => isConflict(chunk));
    const cuts = [
      ...edges.filter((edge) => !open.some(({ start, end }) => start < edge && edge < end)),
      ...open.flatMap(({ start, end }) => (start === end ? start : [])),
    ].sort((a, b) => a - b);
    const starts = [0, ...cuts];
    const conflictAt = (at: number) =>
      open.find(({ start, end }) => start === starts[at] && end === cuts[at] && at > 0);
    const isMeeting = (at: number): boolean =>
      meetings.some(({ start, end }) => start <= starts[at] && starts[at] < end);
    return cutChunk(settled(whole.text, texts), cuts, (at) => !!conflictAt(at) || isMeeting(at)).map((piece, at) => {
      const chunk = conflictAt(at)?.chunk;
      return chunk ? { ...chunk, source: piece.source } : { ...piece, isCombined: isMeeting(at) && piece.text !== "" };
    });
  }

  /** A merge by entries, if that has no fault and the given one has. */
  withoutFaults(given: readonly Chunk[], versions: Versions, matchesGit: boolean): readonly Chunk[] {
    const isFaulty = (chunks: readonly Chunk[], matchesGit: boolean): boolean =>
      faultsIn(new MergedFile(() => chunks), versions, matchesGit).some(({ repair, isDoubt }) => !repair && !isDoubt);
    const retried = isFaulty(given, matchesGit) ? this.byEntries("tokens", false) : undefined;
    const second = retried && !retried.some(isConflict) ? this.withMeetings(retried, given) : undefined;
    return second && !isFaulty(second, false) ? second : given;
  }
}

const sizeInConflict = (chunks: readonly Chunk[]): number =>
  sum(chunks.filter(isConflict), ({ sides }) => 1 + lettersOf(sides.ours + sides.theirs).length);
