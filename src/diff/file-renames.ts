/** Pairs deleted files with added ones, where there is no Git to ask. As in Git, half of the content must be shared. */
import { appendTo, Tally } from "../text/collections.js";
import { asBuffer, decode } from "../text/encoding.js";
import { hashOf } from "../text/hashing.js";
import { splitLines } from "../text/lines.js";

/** A line found in more files than this says nothing about which of them is the one. */
const MAX_FILES_PER_LINE = 20;

/** The length of the content under each distinct line. A binary file is one line. */
function linesOf(bytes: Uint8Array): Map<number, number> {
  const text = decode(bytes)?.text;
  const lengths = new Map<number, number>();
  for (const line of text === undefined ? [asBuffer(bytes).toString("latin1")] : splitLines(text)) {
    const key = hashOf(line.trimEnd());
    lengths.set(key, (lengths.get(key) ?? 0) + line.length);
  }
  return lengths;
}

const lengthOf = (lines: Map<number, number>): number => [...lines.values()].reduce((a, b) => a + b, 0);

/** The share of a path's folder and file names that another path has too. */
function shareOfNames(from: string, to: string): number {
  const names = from.split("/");
  return names.filter((name) => to.split("/").includes(name)).length / (names.length + 1);
}

/** Maps old paths to new ones. */
export function findRenames(
  deleted: ReadonlyMap<string, Uint8Array>,
  added: ReadonlyMap<string, Uint8Array>,
  minSimilarity = 0.5,
): Map<string, string> {
  const renames = new Map<string, string>();
  if (deleted.size === 0) return renames;
  const targets = [...added]
    .map(([path, bytes]) => ({ path, lines: linesOf(bytes) }))
    .map((target) => ({ ...target, length: lengthOf(target.lines) }));
  const byLine = new Map<number, typeof targets>();
  for (const target of targets) for (const key of target.lines.keys()) appendTo(byLine, key, target);

  const candidates = [...deleted].flatMap(([from, bytes]) => {
    const lines = linesOf(bytes);
    const votes = new Tally<(typeof targets)[number]>();
    for (const [key, length] of lines) {
      const holders = byLine.get(key) ?? [];
      if (holders.length <= MAX_FILES_PER_LINE) for (const target of holders) votes.add(target, length);
    }
    // Between counterparts, the path decides.
    for (const target of votes.values()) votes.add(target, shareOfNames(from, target.path));
    const best = votes.commonest();
    if (!best) return [];
    const shared = [...lines].reduce((total, [key, length]) => total + Math.min(length, best.lines.get(key) ?? 0), 0);
    const score = shared / Math.max(lengthOf(lines), best.length);
    return score >= minSimilarity ? [{ from, to: best.path, score }] : [];
  });
  const taken = new Set<string>();
  for (const { from, to } of candidates.sort(
    (a, b) => b.score - a.score || shareOfNames(b.from, b.to) - shareOfNames(a.from, a.to),
  )) {
    if (!taken.has(to)) renames.set(from, to);
    taken.add(to);
  }
  return renames;
}
