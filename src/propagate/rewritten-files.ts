/** The two sides' versions of every file, while they are being rewritten. */
import { type Extent, linesOf } from "../match/section.js";
import type { Chunk } from "../merge/chunks.js";
import { memoized } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { type Pair, pairOf, SIDES, type Side } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { Draft } from "./draft.js";
import type { TextFile } from "./file.js";
import { Placeholders } from "./placeholders.js";

export const wholeLinesOf = (extent: Extent): Span => extent.text.offsetsOf(linesOf(extent));

/** Lines that are removed take with them the blank lines that set them off: those below, or at the end of a block those above. */
function withSeparator(text: Lines, lines: Span): Span {
  const blanks = text.withBlanks(lines);
  const depth = text.leastDepth(lines);
  const isLast = blanks.end === text.count || text.depth(blanks.end) < depth;
  const hangsOnAbove = blanks.start === lines.start && lines.start > 0 && text.depth(lines.start - 1) >= depth;
  return isLast || hangsOnAbove ? { start: blanks.start, end: lines.end } : { start: lines.start, end: blanks.end };
}

export class RewrittenFiles {
  readonly placeholders = new Placeholders();
  private readonly draftsOf: (file: number) => Pair<Draft>;

  constructor(readonly files: readonly TextFile[]) {
    this.draftsOf = memoized((file) => pairOf((side) => new Draft(files[file].diffs[side].side.text)));
  }

  draft(file: number, side: Side): Draft {
    return this.draftsOf(file)[side];
  }

  isRewritten(file: number): boolean {
    return SIDES.some((side) => this.draft(file, side).isChanged);
  }

  /** Both sides' versions of a file, if either was rewritten. */
  rewritten(file: number): Pair<string> | undefined {
    return this.isRewritten(file) ? pairOf((side) => this.draft(file, side).toString()) : undefined;
  }

  /** The whole lines that hold an extent, or undefined if they cannot be rewritten. */
  readLines(side: Side, extent: Extent): string | undefined {
    const draft = this.draft(extent.file, side);
    const lines = wholeLinesOf(extent);
    return !this.files[extent.file].frozen && draft.isOpen(lines) ? draft.read(lines) : undefined;
  }

  /**
   * Puts `chunks` in place of the whole lines that hold `extent`. Where possible only the extent itself is replaced,
   * since other sections may share its lines. False if one does and stands in the way.
   */
  write(side: Side, extent: Extent, chunks: readonly Chunk[]): boolean {
    const { text } = extent;
    const draft = this.draft(extent.file, side);
    const whole = wholeLinesOf(extent);
    const head = text.text.slice(whole.start, extent.start);
    const tail = text.text.slice(extent.end, whole.end);
    const folded = this.placeholders.fold(chunks);
    const holdsOnlyIt = (span: Span): boolean =>
      draft.isOpen(span) && draft.read(span).trim() === (head + draft.read(extent) + tail).trim();

    const emptied = text.offsetsOf(withSeparator(text, linesOf(extent)));
    if (folded === "" && holdsOnlyIt(emptied)) draft.replace(emptied, "");
    else if (folded.length >= head.length + tail.length && folded.startsWith(head) && folded.endsWith(tail)) {
      draft.replace(extent, folded.slice(head.length, folded.length - tail.length));
    } else if (holdsOnlyIt(whole)) draft.replace(whole, folded);
    else return false;
    return true;
  }
}
