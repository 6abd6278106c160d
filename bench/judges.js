// Scores a tool's result against the right answer. corpus/README.md explains the verdicts and the counts.
import { COMMUTING_SUITES, judgeCommuting } from "./commuting.js";
import { judgeInStudy } from "./study.js";
import { judgeSymbols } from "./symbols.js";
import { changedLines, changedPaths, changedRanges, contentOf, gitMerge, mergeBase } from "./trees.js";

/** Shorter lines, such as a closing brace, recur too often to be traced. */
const SHORTEST_TRACED_LINE = 12;

const squeezed = (text) => text.replace(/\s+/g, "");
const wordsOf = (text) => text.match(/\w+/g) ?? [];
const sortedLines = (text) => text.split("\n").map(squeezed).filter(Boolean).sort().join("\n");

function sameAfter(normalise, repo, trees, name) {
  const [one, other] = trees.map((tree) => contentOf(repo, tree, name));
  return one === undefined || other === undefined ? one === other : normalise(one) === normalise(other);
}

/** Authors often make unrelated edits while merging, so only the places that the tool decided are compared. */
function agrees(repo, { plain, result, committed }, name) {
  if (sameAfter(squeezed, repo, [result, committed], name)) return true;
  if ([result, committed].some((tree) => contentOf(repo, tree, name) === undefined)) return false;
  const [decided, disputed] = [plain, committed].map((tree) => changedRanges(repo, tree, result, name));
  const isDisputed = ({ start, end }) => disputed.some((range) => start <= range.end && range.start <= end);
  return decided.length > 0 && disputed.length > 0 && !decided.some(isDisputed);
}

/**
 * A line that one side wrote and the authors kept, but that the result has nowhere, markers or not.
 * A line that lives on with the other side's edit in it still has its new words, and is not lost.
 */
function lostLine(repo, { ours, theirs }, { plain, result, committed }) {
  const removed = changedLines(repo, plain, result, "-").map(squeezed);
  const dropped = new Set(removed.filter((line) => line.length >= SHORTEST_TRACED_LINE));
  if (dropped.size === 0) return undefined;

  const base = mergeBase(repo, ours, theirs);
  const byEitherSide = (sign) => [ours, theirs].flatMap((side) => changedLines(repo, base, side, sign));
  const oldWords = new Set(byEitherSide("-").flatMap(wordsOf));
  const touched = [...new Set([result, committed].flatMap((tree) => changedPaths(repo, plain, tree)))];
  const [kept, merged] = [committed, result].map((tree) =>
    touched.map((name) => contentOf(repo, tree, name) ?? "").join("\n"),
  );
  const keptLines = new Set(kept.split("\n").map(squeezed));
  const mergedText = squeezed(merged);
  const isGone = (line) => dropped.has(line) && keptLines.has(line) && !mergedText.includes(line);
  const isScarcer = (word) => !oldWords.has(word) && merged.split(word).length < kept.split(word).length;
  return byEitherSide("+")
    .find((line) => isGone(squeezed(line)) && wordsOf(line).some(isScarcer))
    ?.trim();
}

/** How much reading is left for a person: our and their lines between conflict markers. */
function linesInConflict(repo, { tree, conflicts }) {
  const markersPerBlock = 3;
  return conflicts
    .flatMap((name) => contentOf(repo, tree, name)?.match(/^<{7} .*?^>{7} /gms) ?? [])
    .map((block) => block.replace(/^\|{7} .*?(?=^={7})/ms, ""))
    .reduce((sum, block) => sum + block.split("\n").length - markersPerBlock, 0);
}

function judgeShowcase(repo, _sides, merge) {
  const lines = linesInConflict(repo, merge);
  return {
    verdict: merge.conflicts.length > 0 ? "conflict" : "merged",
    note: `${lines} lines in conflict`,
    counts: { "lines-in-conflict": lines },
  };
}

function judgeRefactoring(repo, { expected }, { tree, conflicts }) {
  if (conflicts.length > 0) return { verdict: "conflict", note: conflicts.join(" ") };
  const names = changedPaths(repo, expected, tree);
  if (names.length === 0) return { verdict: "exact" };
  const isLayoutOnly = names.every((name) => sameAfter(squeezed, repo, [expected, tree], name));
  return { verdict: isLayoutOnly ? "whitespace" : "wrong", note: names.join(" ") };
}

function judgeClean(repo, { expected }, { tree, conflicts }) {
  if (conflicts.length > 0) return { verdict: "conflict", note: conflicts.join(" ") };
  const names = changedPaths(repo, expected, tree);
  return names.length === 0 ? { verdict: "exact" } : { verdict: "differs", note: names.join(" ") };
}

function judgeConflicted(repo, sides, { tree, conflicts }) {
  const byGit = gitMerge(repo, sides.ours, sides.theirs);
  const trees = { plain: byGit.tree, result: tree, committed: sides.expected };
  const isSettled = (name) => !conflicts.includes(name);
  const decided = [...new Set([...byGit.conflicts, ...changedPaths(repo, byGit.tree, tree)])].filter(isSettled);
  const unlike = decided.filter((name) => !agrees(repo, trees, name));
  const differing = unlike.filter((name) => !sameAfter(sortedLines, repo, [tree, sides.expected], name));
  const resolved = byGit.conflicts.filter(isSettled);
  const resolvedOtherwise = resolved.filter((name) => differing.includes(name));
  const lost = lostLine(repo, sides, trees);

  const verdictIfClean = differing.length > 0 || lost ? "differs" : unlike.length > 0 ? "reordered" : "agrees";
  return {
    verdict: conflicts.length > 0 ? "conflict" : verdictIfClean,
    note: [
      ...conflicts,
      ...unlike.map((name) => `${differing.includes(name) ? "differs" : "reordered"}:${name}`),
      ...(lost ? [`lost:${lost.slice(0, 80)}`] : []),
    ].join(" "),
    counts: {
      files: byGit.conflicts.length,
      "files-agree": resolved.length - resolvedOtherwise.length,
      "files-differ": resolvedOtherwise.length,
      "lost-a-line": lost ? 1 : 0,
      "lines-in-conflict": linesInConflict(repo, { tree, conflicts }),
    },
  };
}

/** By a case's `suite`. */
export const JUDGES = {
  showcase: judgeShowcase,
  refactorings: judgeRefactoring,
  clean: judgeClean,
  conflicted: judgeConflicted,
  backports: judgeConflicted,
  "backports-adapted": judgeConflicted,
  "backports-clean": judgeClean,
  study: judgeInStudy,
  symbols: judgeSymbols,
  ...Object.fromEntries(COMMUTING_SUITES.map((suite) => [suite, judgeCommuting])),
};
