// Makes a merge with a known answer from a real commit that moves code, and edits to the code that it moved.
import path from "node:path";
import { gitBytes } from "./trees.js";

const WORDS = /\w+|\s+|./gs;

/** How many words on either side of a change must be found with it. */
const CONTEXT_WORDS = 4;

const indentOf = (line) => /^[ \t]*/.exec(line)[0];
const linesOf = (repo, blob) => gitBytes(repo, ["cat-file", "blob", blob]).split("\n");

/** Gives the function that shifts any line as `before` was shifted to make `after`. */
function shiftBetween(before, after) {
  const [from, to] = [before, after].map(indentOf);
  const lost = Math.max(0, from.length - to.length);
  const gained = to.slice(0, Math.max(0, to.length - from.length));
  return (line) => (line.trim() === "" ? line : gained + line.slice(lost));
}

/** Makes on `line` the one change that turned `before` into `after`. */
function sameChangeOn(line, before, after) {
  const [old, changed] = [before, after].map((text) => text.trim().match(WORDS) ?? []);
  let [head, tail] = [0, 0];
  while (head < old.length && old[head] === changed[head]) head++;
  while (tail < Math.min(old.length, changed.length) - head && old.at(-1 - tail) === changed.at(-1 - tail)) tail++;
  const inContext = (words) =>
    words.slice(Math.max(0, head - CONTEXT_WORDS), words.length - Math.max(0, tail - CONTEXT_WORDS)).join("");
  const parts = line.split(inContext(old));
  const edgesHold = (head >= CONTEXT_WORDS || parts[0].trim() === "") && (tail >= CONTEXT_WORDS || parts[1] === "");
  if (parts.length !== 2 || !edgesHold) throw new Error(`the listed edit does not fit the line: ${line}`);
  return parts.join(inContext(changed));
}

/** Real later edits, as splices at the code's old place and at its new one. */
function transplants(repo, commit, edits) {
  const [atOldPlace, atNewPlace] = [[], []];
  for (const { from, to, remove, text } of edits) {
    const add = linesOf(repo, text.blob).slice(text.line - 1, text.line - 1 + text.count);
    const source = linesOf(repo, `${commit}^:${from.file}`).slice(from.line - 1);
    const destination = linesOf(repo, `${commit}:${to.file}`).slice(to.line - 1);
    const firstFilled = source.findIndex((line) => line.trim() !== "");
    const moverEditedIt = source[0].trim() !== destination[0].trim();
    const writtenBack = moverEditedIt
      ? [sameChangeOn(source[0], destination[0], add[0])]
      : add.map(shiftBetween(destination[firstFilled], source[firstFilled]));
    atOldPlace.push({ ...from, remove, add: writtenBack });
    atNewPlace.push({ ...to, remove, add });
  }
  return [atOldPlace, atNewPlace];
}

/** A renaming of `words` in every file that the commit touched, as splices before it and after it. */
function renamings(repo, commit, words) {
  const pattern = new RegExp(`\\b(${words.join("|")})\\b`, "g");
  const listed = (args) => gitBytes(repo, args).split("\n").filter(Boolean);
  const files = listed(["diff-tree", "-r", "--name-only", `${commit}^`, commit]);
  return [`${commit}^`, commit].map((revision) =>
    listed(["grep", "-I", "-l", "-w", ...words.flatMap((word) => ["-e", word]), revision, "--", ...files]).map(
      (blob) => ({
        file: blob.slice(`${revision}:`.length),
        line: 1,
        remove: Infinity,
        add: linesOf(repo, blob).map((line) => line.replace(pattern, "$1Renamed")),
      }),
    ),
  );
}

function treeWith(repo, commit, splices) {
  const env = { GIT_INDEX_FILE: path.join(repo, ".git", "scratch-index") };
  gitBytes(repo, ["read-tree", commit], { env });
  for (const file of new Set(splices.map((splice) => splice.file))) {
    const lines = linesOf(repo, `${commit}:${file}`);
    const lastFirst = splices.filter((splice) => splice.file === file).sort((a, b) => b.line - a.line);
    for (const { line, remove, add } of lastFirst) lines.splice(line - 1, remove, ...add);
    const input = Buffer.from(lines.join("\n"), "latin1");
    const blob = gitBytes(repo, ["hash-object", "-w", "--stdin"], { input }).trim();
    const [mode] = gitBytes(repo, ["ls-tree", commit, "--", file]).split(" ");
    gitBytes(repo, ["update-index", "--cacheinfo", `${mode},${blob},${file}`], { env });
  }
  return gitBytes(repo, ["write-tree"], { env }).trim();
}

/** Writing the edits at the code's old place makes the other branch; at its new place, the right answer. */
export function buildRefactoring(repo, { commit, edits, rename }) {
  const [atOldPlace, atNewPlace] = rename ? renamings(repo, commit, rename) : transplants(repo, commit, edits);
  const parent = `${commit}^`;
  const edited = gitBytes(repo, ["commit-tree", "-p", parent, "-m", "Edit", treeWith(repo, parent, atOldPlace)]).trim();
  // The commit's id picks the side that moves, so that both directions are tried.
  const [ours, theirs] = Number.parseInt(commit[0], 16) % 2 ? [commit, edited] : [edited, commit];
  return { ours, theirs, expected: treeWith(repo, commit, atNewPlace) };
}
