/**
 * Decides where files and sections stand in the picture, in pixels from its top.
 *
 * The picture keeps order and overlap but is not to scale: a moved line must be easy to hit in a file of thousands.
 */
import { groupBy, sum } from "../../text/collections.js";
import type { Span } from "../../text/span.js";
import type { Move, Place } from "../report.js";

export interface Bar extends Span {
  readonly path: string;
}

/** One side of the picture. */
export interface Stack {
  readonly bars: readonly Bar[];
  /** One for each move, in the order of the report. */
  readonly sections: readonly Span[];
}

export interface PictureLayout {
  readonly sources: Stack;
  readonly destinations: Stack;
  readonly height: number;
}

/** Room for a line of small type, and for a pointer. */
const THINNEST_SECTION = 14;
/** Beyond this a long section would only push the others out of sight. */
const THICKEST_SECTION = 64;
/** Thickness grows with the square root of the lines, so that ten and a hundred are told apart within those limits. */
const ONE_LINE_THICKNESS = 6;
/** Stands for any number of lines that did not move. */
const UNMOVED_GAP = 6;
/** Room for a file's name above its folder. */
const SHORTEST_BAR = 32;
const BETWEEN_BARS = 8;

const thicknessOf = (lines: number): number =>
  Math.round(Math.min(THICKEST_SECTION, Math.max(THINNEST_SECTION, ONE_LINE_THICKNESS * Math.sqrt(lines))));

/** The distance from the top of a file's bar to each line at which a section starts or stops. */
function scaleOf(places: readonly Place[]): { offsets: Map<number, number>; height: number } {
  const openings = new Map<number, number>();
  for (const { startLine, endLine } of places) {
    openings.set(startLine, (openings.get(startLine) ?? 0) + 1);
    openings.set(endLine + 1, (openings.get(endLine + 1) ?? 0) - 1);
  }
  const offsets = new Map<number, number>();
  let [height, open, previous] = [0, 0, 0];
  for (const [line, opened] of [...openings].sort(([a], [b]) => a - b)) {
    height += open > 0 ? thicknessOf(line - previous) : UNMOVED_GAP;
    offsets.set(line, height);
    [open, previous] = [open + opened, line];
  }
  return { offsets, height: height + UNMOVED_GAP };
}

/** `files` lists, for each file from the top down, the indices of its places. */
function stackOf(places: readonly Place[], files: readonly (readonly number[])[]): Stack {
  const bars: Bar[] = [];
  const sections = new Array<Span>(places.length);
  let top = 0;
  for (const members of files) {
    const { offsets, height } = scaleOf(members.map((at) => places[at]));
    const bar = { path: places[members[0]].path, start: top, end: top + Math.max(height, SHORTEST_BAR) };
    const origin = Math.floor((bar.start + bar.end - height) / 2);
    const heightOf = (line: number): number => origin + (offsets.get(line) as number);
    for (const at of members)
      sections[at] = { start: heightOf(places[at].startLine), end: heightOf(places[at].endLine + 1) };
    bars.push(bar);
    top = bar.end + BETWEEN_BARS;
  }
  return { bars, sections };
}

const filesOf = (places: readonly Place[]): number[][] => [...groupBy(places.keys(), (at) => places[at].path).values()];

const heightOfStack = ({ bars }: Stack): number => bars.at(-1)?.end ?? 0;

/** Shares the spare height out around the bars, so that ribbons run as level as they can. */
function spread(stack: Stack, places: readonly Place[], height: number): Stack {
  const share = (height - heightOfStack(stack)) / stack.bars.length;
  const drops = new Map(stack.bars.map(({ path }, at) => [path, Math.floor(share * (at + 0.5))]));
  const lowered = <T extends Span>(span: T, path: string): T => {
    const drop = drops.get(path) as number;
    return { ...span, start: span.start + drop, end: span.end + drop };
  };
  return {
    bars: stack.bars.map((bar) => lowered(bar, bar.path)),
    sections: stack.sections.map((section, at) => lowered(section, places[at].path)),
  };
}

export function layOutPicture(moves: readonly Move[]): PictureLayout {
  const [from, to] = [moves.map((move) => move.from), moves.map((move) => move.to)];
  const sources = stackOf(from, filesOf(from));
  // Ribbons cross least when each destination stands level with the mean of its sources.
  const ranked = filesOf(to)
    .map((members) => ({
      members,
      level: sum(members, (at) => sources.sections[at].start) / members.length,
    }))
    .sort((a, b) => a.level - b.level);
  const destinations = stackOf(
    to,
    ranked.map(({ members }) => members),
  );
  const height = Math.max(heightOfStack(sources), heightOfStack(destinations));
  return { sources: spread(sources, from, height), destinations: spread(destinations, to, height), height };
}
