// Replays real merges with a merge tool, and scores the results.
import path from "node:path";
import { git, remove, unmergedPaths } from "../scripts/scratch-repo.js";
import { checkOut, LISTS, listedCases, localCases, sidesOfCase, suiteOfMerge } from "./cases.js";
import { borrow, findClones, gitDirectoryOf } from "./clones.js";
import { positiveInteger, runCommand, typedPath, UsageError } from "./command-line.js";
import { JUDGES } from "./judges.js";
import { describePeers, stopCompiler } from "./study.js";
import { findTool } from "./tools.js";
import { AS_BYTES } from "./trees.js";

const HELP = `Usage: npm run replay -- --repos DIR [<options>] [<list>...]
       npm run replay -- --repo PATH [<options>]

Replays real merges in scratch repositories, and scores them as bench/corpus/README.md describes.

  --repos DIR   Holds --mirror clones of the listed repositories, named owner+name or owner/name
  --repo PATH   Replay this repository's own merges: those on which Git conflicts, and the
                clean ones in which both sides changed a file
  --tool NAME   kinetic-merge (default), git, or wiggle (on each file that Git leaves in conflict)
  --accept      Have kinetic-merge apply its suggestions
  --only TEXT   Only the repositories whose name holds this, or the commits that start with it
  --every N     Only every Nth case
  --set-up      Leave the first case checked out and unmerged, to look at
  --json        Print the last line as JSON

Lists (default refactorings; a whole one takes minutes), or a .jsonl file of your own:
  ${Object.keys(LISTS).join(", ")}`;

const OPTIONS = {
  repos: { type: "string" },
  repo: { type: "string" },
  tool: { type: "string", default: "kinetic-merge" },
  accept: { type: "boolean" },
  only: { type: "string", default: "" },
  every: { type: "string", default: "1" },
  "set-up": { type: "boolean" },
  json: { type: "boolean" },
};

const LONGEST_LINE = 300;
const PERCENTILES = { "median-s": 0.5, "p95-s": 0.95, "max-s": 1 };

/** The chosen cases, and the Git directory of each repository that they name. */
function selectCases({ repo, repos, only, every }, lists) {
  const step = positiveInteger("--every", every);
  const narrow = (rows) =>
    rows.filter((row) => row.repo.includes(only) || row.commit.startsWith(only)).filter((_, i) => i % step === 0);
  if (repo !== undefined) {
    if (repos !== undefined || lists.length > 0) throw new UsageError("--repo goes with neither --repos nor a list");
    const name = path.basename(typedPath(repo));
    const gitDirectory = gitDirectoryOf(typedPath(repo));
    return { rows: narrow(localCases(gitDirectory, name)), clones: new Map([[name, gitDirectory]]) };
  }
  if (repos === undefined) throw new UsageError(`give --repos or --repo\n\n${HELP}`);
  const rows = narrow(
    (lists.length > 0 ? lists : ["refactorings"]).flatMap((list) => listedCases(list, typedPath(repos))),
  );
  return { rows, clones: findClones(typedPath(repos), rows) };
}

async function play(repo, row, tool) {
  const sides = sidesOfCase(repo, row);
  const suite = sides && (row.suite ?? suiteOfMerge(repo, sides));
  if (!suite) return undefined;
  checkOut(repo, sides);
  // The right answer of a refactoring mends no names, so it tests the following of moves alone.
  const flags = [...(row.args ?? []), ...(suite === "refactorings" ? ["--names=off"] : [])];
  const { status, stdout, stderr, seconds } = tool(repo, flags);
  const conflicts = unmergedPaths(repo, AS_BYTES);
  if (status !== (conflicts.length > 0 ? 1 : 0))
    return { verdict: "error", note: `exit ${status}: ${`${stdout}${stderr}`.trim().slice(-160)}`, seconds };
  git(repo, ["add", "--update"]);
  const tree = git(repo, ["write-tree"]).trim();
  return { ...(await JUDGES[suite](repo, sides, { tree, conflicts, output: `${stdout}${stderr}` })), seconds };
}

async function* playAll({ rows, clones }, tool) {
  for (const [name, gitDirectory] of clones) {
    const repo = borrow(gitDirectory);
    try {
      for (const row of rows.filter((candidate) => candidate.repo === name)) {
        const score = await play(repo, row, tool);
        if (score) yield { ...row, ...score };
      }
    } finally {
      remove(repo);
    }
  }
}

function setUp(row, gitDirectory) {
  const repo = borrow(gitDirectory);
  const sides = sidesOfCase(repo, row);
  if (!sides) throw new UsageError("this case cannot be built from your clone");
  checkOut(repo, sides);
  console.log(`${repo} is ready to merge "theirs" (right answer: ${sides.expected ?? "none recorded"})`);
}

function totalsOf(scores) {
  const totals = { cases: scores.length };
  for (const { verdict, counts } of scores)
    for (const [name, count] of Object.entries({ [verdict]: 1, ...counts })) totals[name] = (totals[name] ?? 0) + count;
  const times = scores.map((score) => score.seconds).sort((a, b) => a - b);
  for (const [name, share] of Object.entries(PERCENTILES))
    totals[name] = Number(times[Math.floor(share * (times.length - 1))].toFixed(2));
  return totals;
}

runCommand(HELP, OPTIONS, async (options, lists) => {
  const merge = findTool(options.tool);
  const tool = (repo, flags) => merge(repo, options.accept ? [...flags, "--accept"] : flags);
  const selection = selectCases(options, lists);
  const [first] = selection.rows;
  if (!first) throw new UsageError("there is no merge to replay");
  if (options["set-up"]) return setUp(first, selection.clones.get(first.repo));

  const scores = [];
  for await (const score of playAll(selection, tool)) {
    scores.push(score);
    const { repo, commit, kind, verdict, note } = score;
    if (note)
      console.log(
        `${repo} ${commit.slice(0, 10)} ${kind ? `(${kind}) ` : ""}${verdict} ${note}`.slice(0, LONGEST_LINE),
      );
  }
  if (scores.length === 0) throw new UsageError("none of these merges has changes from both sides to score");
  for (const line of describePeers(scores)) console.log(line);
  const totals = totalsOf(scores);
  const figures = Object.entries(totals).map(([name, figure]) => `${name} ${figure}`);
  console.log(options.json ? JSON.stringify(totals) : figures.join(", "));
}).finally(stopCompiler);
