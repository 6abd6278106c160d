/** One conflict, or one place that was combined, as `--interactive` shows it. */

import { diffSequences } from "../diff/sequence.js";
import { TextDiff } from "../diff/text-diff.js";
import { printable, quoted } from "../text/byte-names.js";
import { once } from "../text/collections.js";
import { asWholeLines, Lines, splitLines } from "../text/lines.js";
import type { Pair, Side, Sides, Version } from "../text/sides.js";
import { SIDES } from "../text/sides.js";
import { positionsIn } from "../text/span.js";
import { counted, describeCommit, shortId } from "./phrases.js";
import type { CommitBehind, Place } from "./report.js";
import type { Colour } from "./summary.js";
import { placeName } from "./summary.js";

export interface WalkStyle {
  readonly names: Pair<string>;
  readonly width: number;
  /** Undefined with no colour. Changed words are then marked as `git diff --word-diff=plain` marks them. */
  readonly paint?: (format: Colour | "bold" | "inverse", text: string) => string;
}

export interface Shown extends Place {
  /** Which it is, counted from 1, and of how many. */
  readonly position: readonly [number, number];
  /** The first line of the declaration around it. */
  readonly within: string | undefined;
  readonly reason: string;
  /** Undefined if the file is no text. */
  readonly texts: Sides<string> | undefined;
  readonly absent?: readonly Version[];
  readonly commits?: readonly CommitBehind[];
  /** A suggestion, or the lines that were combined. */
  readonly outcome?: { readonly title: string; readonly text: string };
}

/** Unchanged lines beyond this many from a change are folded away. */
const CONTEXT_LINES = 2;
/** More than a screen holds. The editor shows the rest. */
const MAX_LINES = 40;

const visible = (text: string): string => printable(text.replace(/\r?\n$/, "").replaceAll("\t", "    "));

function wrapped(text: string, width: number, indent = ""): string[] {
  const lines = [""];
  for (const word of printable(text).split(" ")) {
    const last = lines[lines.length - 1];
    if (last !== "" && indent.length + last.length + word.length >= width) lines.push(word);
    else lines[lines.length - 1] = last === "" ? word : `${last} ${word}`;
  }
  return lines.map((line) => indent + line);
}

/** The lines of one half of a change, with the words that the other half lacks marked. */
function markedLines(text: string, other: string, sign: "-" | "+", { paint }: WalkStyle): string[] {
  const [own, others] = [text, other].map((one) => one.match(/[\p{L}\p{N}_]+|\r?\n|[^\S\r\n]+|./gsu) ?? []);
  const ids = new Map<string, number>();
  const [a, b] = [own, others].map((tokens) => Int32Array.from(tokens, (token) => once(ids, token, () => ids.size)));
  const changed = new Set(other === "" ? [] : diffSequences(a, b).flatMap(({ base }) => positionsIn(base)));
  const mark = (words: string): string => paint?.("inverse", words) ?? (sign === "-" ? `[-${words}-]` : `{+${words}+}`);
  const lines: { text: string; isChanged: boolean }[][] = [[]];
  for (const [at, token] of own.entries()) {
    const runs = lines[lines.length - 1];
    const last = runs.at(-1);
    const isChanged = changed.has(at) && (last !== undefined || token.trim() !== "");
    if (token.endsWith("\n")) lines.push([]);
    else if (last?.isChanged === isChanged) last.text += token;
    else runs.push({ text: token, isChanged });
  }
  return lines.slice(0, splitLines(text).length).map((runs) => {
    const line = `  ${sign} ${runs.map((run) => (run.isChanged ? mark(visible(run.text)) : visible(run.text))).join("")}`;
    return paint?.(sign === "-" ? "red" : "green", line) ?? line;
  });
}

function changeLines(base: string, text: string, style: WalkStyle): string[] {
  const diff = new TextDiff(new Lines(asWholeLines(base)), new Lines(asWholeLines(text)));
  const unchanged = (start: number, end: number): string[] => {
    const lines = splitLines(diff.base.slice({ start, end })).map((line) => `    ${visible(line)}`);
    return lines.length > 2 * CONTEXT_LINES + 1
      ? [...lines.slice(0, CONTEXT_LINES), "    ...", ...lines.slice(-CONTEXT_LINES)]
      : lines;
  };
  const changes = diff.changes();
  const lines = changes.flatMap((change, at) => {
    const [removed, added] = [diff.base.slice(change.base), diff.side.slice(change.side)];
    return [
      ...unchanged(changes[at - 1]?.base.end ?? 0, change.base.start),
      ...markedLines(removed, added, "-", style),
      ...markedLines(added, removed, "+", style),
    ];
  });
  return changes.length === 0
    ? ["    (no change)"]
    : [...lines, ...unchanged(changes[changes.length - 1].base.end, diff.base.count)];
}

const shortened = (lines: readonly string[]): readonly string[] =>
  lines.length > MAX_LINES
    ? [...lines.slice(0, MAX_LINES), `    ... and ${counted(lines.length - MAX_LINES, "more line")}`]
    : lines;

export function walkLines(shown: Shown, style: WalkStyle): string[] {
  const { position, within, reason, texts, absent = [], commits = [], outcome } = shown;
  const { names, width, paint = (_, text) => text } = style;
  const fitted = (text: string): string => (text.length > width ? `${text.slice(0, width - 3)}...` : text);
  const sideLines = (side: Side): string[] => {
    const commit = commits.find((own) => own.side === side && own.role === "wrote");
    const isNamedByIt = !!commit && commit.id.startsWith(names[side]);
    const by = [isNamedByIt ? "" : quoted(names[side]), commit && `${shortId(commit.id)} ${printable(commit.subject)}`];
    const isMissing = absent.includes(side) && !texts?.[side];
    const change = isMissing
      ? ["    (no such file)"]
      : texts
        ? changeLines(texts.base, texts[side], style)
        : ["    (not text)"];
    return ["", paint("bold", fitted(`${side}: ${by.filter(Boolean).join(", ")}`)), ...shortened(change)];
  };
  const needed = commits
    .filter(({ role }) => role === "needed")
    .flatMap((commit) => wrapped(describeCommit(commit, names), width));
  const outcomeLines = outcome && [
    "",
    ...wrapped(outcome.title, width).map((line) => paint("bold", line)),
    ...shortened(splitLines(outcome.text).map((line) => `  | ${visible(line)}`)),
  ];
  return [
    "",
    paint("bold", `── ${position[0]} of ${position[1]}: ${placeName(shown)} `.padEnd(width, "─")),
    ...(within === undefined ? [] : [paint("dim", fitted(`in ${visible(within).trim()}`))]),
    ...wrapped(reason, width).map((line) => paint("yellow", line)),
    ...needed,
    ...SIDES.flatMap(sideLines),
    ...(outcomeLines ?? []),
    "",
  ];
}
