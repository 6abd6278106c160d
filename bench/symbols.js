// One side is a real commit. The other is its parent, with one declaration renamed at the places that a compiler resolved
// to it. The same renaming of the commit is the right answer. The rows hold the places, so no compiler is needed here.
import { againstChange, treeWith, warnsOf } from "./commuting.js";
import { changedPaths, gitMerge, textsOf } from "./trees.js";

/** `text` with `to` for the `word` at each of the ascending byte offsets. */
function swapped(text, offsets, { word, to }) {
  if (!offsets.every((at) => text.startsWith(word, at))) throw new Error(`${word} is not where the row says`);
  return offsets.reduceRight((result, at) => result.slice(0, at) + to + result.slice(at + word.length), text);
}

function renamedTree(repo, rev, places, row) {
  const texts = textsOf(repo, rev, Object.keys(places));
  const renamed = Object.entries(places).map(([name, offsets]) => [name, swapped(texts[name], offsets, row)]);
  return treeWith(repo, rev, Object.fromEntries(renamed));
}

export const buildSymbols = (repo, row) => ({
  ...againstChange(repo, row.commit, renamedTree(repo, `${row.commit}^`, row.before, row)),
  row,
  expected: renamedTree(repo, row.commit, row.after, row),
});

/** A text's words and signs, with the names in each import, and each run of Java's imports, sorted as if none were renamed. */
function tokensOf(text, { word, to }) {
  const key = (name) => name.replaceAll(to, word).replace(/\s+/g, "");
  const sorted = (names) => names.filter(key).sort((a, b) => (key(a) > key(b)) - (key(a) < key(b)));
  const inOrder = text
    .replace(/(?<=\bimport\s[\w\s,]*\{)[^{}]*(?=\})/g, (names) => sorted(names.split(",")).join(","))
    .replace(/(^import [\w .*]+;\s*)+/gm, (lines) => sorted(lines.split(/(?<=;)/)).join(" "));
  return inOrder.match(/\w+|\S/g) ?? [];
}

function verdictOf(repo, { ours, theirs, row, expected }, { tree, conflicts, output }) {
  if (conflicts.length > 0) {
    const isNeedless = row.kind === "decoy" && gitMerge(repo, ours, theirs).conflicts.length === 0;
    return [isNeedless ? "false-alarm" : "conflict", conflicts];
  }
  const names = changedPaths(repo, expected, tree);
  if (names.length === 0) return ["exact"];
  const [want, got] = [expected, tree].map((rev) => textsOf(repo, rev, names));
  if (!names.every((name) => name in want && name in got)) return ["wrong", names];
  const pairs = names.map((name) => [want, got].map((texts) => tokensOf(texts[name], row)));
  const agree = (same) => pairs.every(([a, b]) => a.length === b.length && a.every((token, i) => same(token, b[i])));
  if (agree((a, b) => a === b)) return ["equivalent"];
  if (row.kind === "decoy" || !agree((a, b) => a === b || (a === row.to && b === row.word))) return ["wrong", names];
  return [warnsOf(output, row.word) ? "warned" : "missed", names];
}

export function judgeSymbols(repo, sides, result) {
  const [verdict, names] = verdictOf(repo, sides, result);
  const { kind, word } = sides.row;
  const counts = { [`${kind.replace("new ", "")}-${verdict}`]: 1 };
  if (kind === "decoy" && warnsOf(result.output, word)) counts["needless-warning"] = 1;
  return { verdict, note: names && `${word}: ${names.join(" ")}`, counts };
}
