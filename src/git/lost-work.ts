/**
 * The check from outside the engine: nothing that a side wrote, and that Git's own result holds, may be missing from
 * ours. It reads only bytes, so it also catches a loader that gave the engine the wrong versions.
 */
import type { EngineResult } from "../engine/merge-files.js";
import { lazy } from "../text/collections.js";
import { decode } from "../text/encoding.js";
import { Lines } from "../text/lines.js";
import { SIDES } from "../text/sides.js";
import { changedByBoth } from "./load/changed-paths.js";
import type { MergeInputs } from "./load/merge-inputs.js";
import { isRegularFile, readBlobs, type TreeEntry } from "./objects.js";
import type { Git } from "./run.js";

const GITS_MARKER = /^(?:[<|>]+ |=+$)/;

/** These scripts put no space between words, so each character counts by itself. */
const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hira}\p{sc=Kana}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmr}\p{sc=Mymr}`;

/** Words, symbols and comparisons. Brackets, quotes and separators come and go with the layout. */
const tokenPattern = lazy(
  () => new RegExp(String.raw`[\p{So}${UNSPACED}]|[[\p{L}\p{M}\p{N}_]--[${UNSPACED}]]+|[<>!=]=+|&&|\|\|`, "gv"),
);

const tokensOf = (line: string): string[] => line.toLowerCase().match(tokenPattern()) ?? [];

/** Git takes a byte order mark for part of the first line, so its result may have one further down. */
const linesOf = (bytes: Uint8Array | undefined): Lines =>
  new Lines(((bytes && decode(bytes)?.text) ?? "").replaceAll("\ufeff", ""));

function keysOf(texts: readonly Lines[]): Set<number> {
  const keys = new Set<number>();
  for (const text of texts) for (const key of text.keys) keys.add(key);
  return keys;
}

function linesOutside(text: Lines, ...known: Set<number>[]): string[] {
  const lines: string[] = [];
  text.keys.forEach((key, line) => {
    if (!known.some((keys) => keys.has(key))) lines.push(text.content(line));
  });
  return lines;
}

/** The lines of which a side has fewer than the base. */
function linesRemoved(base: Lines, side: Lines): string[] {
  const left = new Map<number, number>();
  for (const key of side.keys) left.set(key, (left.get(key) ?? 0) + 1);
  return [...base.keys].flatMap((key, line) => {
    const count = left.get(key) ?? 0;
    left.set(key, count - 1);
    return count > 0 ? [] : base.content(line);
  });
}

/** The paths at which Git's result holds something that `merged` has nowhere. */
export async function pathsLosingWork(git: Git, inputs: MergeInputs, merged: EngineResult): Promise<string[]> {
  const { changes, contents } = inputs;
  const results = [...merged.results].map(([{ path }, { bytes }]) => ({ path, entry: changes.merged(path), bytes }));
  const unread = results.flatMap(({ entry }) =>
    entry && isRegularFile(entry) && !contents.blobs.has(entry.id) ? entry.id : [],
  );
  const blobs = await readBlobs(git, unread);
  const textOf = (entry: TreeEntry | undefined): Lines =>
    linesOf(entry && (contents.blobs.get(entry.id) ?? blobs.get(entry.id)));

  const ours = results.map(({ bytes }) => linesOf(bytes));
  const kept = keysOf(ours);
  const files = results.flatMap(({ path }) => changes.changed.get(path) ?? []);
  // A renamed file's base has another path.
  const deleted = [...changes.changed.values()].filter((file) => !(file.ours && file.theirs) && file.base);
  const bases = new Map([...new Set([...files, ...deleted])].map((file) => [file, textOf(file.base)]));
  const old = keysOf([...bases.values()]);
  const missing = results.map(({ entry }) =>
    linesOutside(textOf(entry), kept, old).filter((line) => !GITS_MARKER.test(line)),
  );
  if (missing.every((lines) => lines.length === 0)) return [];

  // A written line may live on with the other side's edit in it. Then each of its words is in a new line of ours,
  // or is one that a side or a repair replaced.
  const unexplained = new Set<string>();
  for (const line of missing.flat()) for (const token of tokensOf(line)) unexplained.add(token);
  const explain = (lines: readonly string[]): void => {
    for (const line of lines) if (unexplained.size > 0) for (const token of tokensOf(line)) unexplained.delete(token);
  };
  for (const text of ours) explain(linesOutside(text, old));
  explain(merged.account.repairs.map(({ texts }) => texts.before));
  explain(merged.account.suggestions.map(({ isAccepted, before }) => (isAccepted && before) || ""));
  // Both sides may have moved it out of a file that Git merges with no help.
  for (const file of new Set([...bases.keys(), ...[...changes.changed.values()].filter(changedByBoth)]))
    for (const side of unexplained.size > 0 ? SIDES : [])
      explain(linesRemoved(bases.get(file) ?? textOf(file.base), textOf(file[side])));
  return (unexplained.size > 0 ? results : []).flatMap(({ path }, at) =>
    missing[at].flatMap(tokensOf).some((token) => unexplained.has(token)) ? path : [],
  );
}
