// Times kinetic-merge on generated repositories, beside the floor: Node's start-up plus `git merge`.
import fs from "node:fs";
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { git, KINETIC_MERGE, readFiles, remove, repoWithSides, run } from "../scripts/scratch-repo.js";
import { choose, positiveInteger, runCommand, typedPath, UsageError } from "./command-line.js";
import { FORECAST, reportForecast } from "./forecast.js";
import { findMemoryMeter } from "./peak-memory.js";
import { REAL_LISTS, timeList, WITH_STRATEGY } from "./real-merges.js";
import { GROWTH, WORKLOADS } from "./workloads.js";

const HELP = `Usage: npm run bench -- [--runs N] [--repos DIR] [<workload or list>...]

Times kinetic-merge on generated repositories and real merges, beside the floor: Node's start-up plus git merge.
Exits with 1 if a result is wrong or over its limit. Memory needs the GNU or BSD "time" program.

  --runs N    Timed runs of each workload; the median counts (default 3)
  --repos DIR Holds the clones that the lists need, as for npm run replay

Workloads (default all, which takes minutes):
  ${[...Object.keys(WORKLOADS), FORECAST.name].join("\n  ")}

Lists of real merges and rebases (default all, with --repos):
  ${Object.keys(REAL_LISTS).join("\n  ")}`;

const TIMEOUT_MS = 300_000;
const MERGE = { own: [...KINETIC_MERGE, "theirs"], plain: ["git", "merge", "theirs"] };
/** With `-X theirs` Git goes through all the commits, where it would stop at the first conflict. */
const REBASE = {
  own: ["git", "rebase", "--strategy=kinetic", "ours"],
  plain: ["git", "rebase", "--strategy-option=theirs", "ours"],
};

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function outcomeOf(repo, { status }, expected) {
  if (status === 0) return isDeepStrictEqual(readFiles(repo), expected) ? "exact" : "WRONG";
  return status === 1 ? "conflict" : `exit ${status}`;
}

/** Checks out their branch, with a further commit for each of `steps`. */
function extendTheirs(repo, steps) {
  git(repo, ["checkout", "--quiet", "theirs"]);
  for (const files of steps) {
    for (const [name, text] of files) fs.writeFileSync(path.join(repo, name), text);
    git(repo, ["commit", "--quiet", "--all", "--message=Edit"]);
  }
}

function measure(versions, runs, meter) {
  const repo = repoWithSides(versions);
  try {
    const { steps } = versions;
    if (steps) extendTheirs(repo, steps);
    const commands = Object.values(steps ? REBASE : MERGE);
    const starts = 1 + (steps?.length ?? 0);
    const start = git(repo, ["rev-parse", "HEAD"]).trim();
    const merge = (command) => {
      git(repo, ["reset", "--quiet", "--hard", start]);
      return run(repo, command, { timeout: TIMEOUT_MS, env: WITH_STRATEGY });
    };
    const inspect = (command) => {
      const result = merge(meter?.wrap(command) ?? command);
      return { outcome: outcomeOf(repo, result, versions.expected), peak: meter?.peakOf(result) };
    };
    const [own, plain] = commands.map(inspect);
    // Taking turns exposes both to the same noise.
    const rounds = Array.from({ length: runs }, () => {
      const [seconds, gitSeconds] = commands.map((command) => merge(command).seconds);
      const floor = gitSeconds + starts * run(repo, [process.execPath, "-e", "0"]).seconds;
      return { seconds, gitSeconds, floor, ratio: seconds / floor };
    });
    const typical = (figure) => median(rounds.map((round) => round[figure]));
    return {
      own: { ...own, seconds: typical("seconds") },
      plain: { ...plain, seconds: typical("gitSeconds") },
      floor: typical("floor"),
      ratio: typical("ratio"),
    };
  } finally {
    remove(repo);
  }
}

function describe(name, { own, plain, floor, ratio }, { maxRatio, maxMebibytes }) {
  const figures = ({ outcome, seconds, peak }) =>
    `${outcome}, ${seconds.toFixed(2)} s${peak === undefined ? "" : `, ${peak} MiB`}`;
  return [
    `${name}: ${ratio.toFixed(1)}x the floor of ${floor.toFixed(2)} s (limits ${maxRatio}x, ${maxMebibytes} MiB)`,
    `  kinetic-merge  ${figures(own)}`,
    `  git            ${figures(plain)}`,
  ].join("\n");
}

function shortfallsOf({ own: { outcome, peak }, ratio }, { maxRatio, maxMebibytes }, mayConflict) {
  return [
    !(outcome === "exact" || (mayConflict && outcome === "conflict")) && outcome,
    ratio > maxRatio && `${ratio.toFixed(1)}x`,
    peak > maxMebibytes && `${peak} MiB`,
  ].filter(Boolean);
}

/** Prints a list's figures, and gives those that are over its limits. */
function reportList(name, clonesFolder) {
  const { median: typical, tail, slowest } = timeList(name, clonesFolder);
  const { maxMedian, maxTail } = REAL_LISTS[name];
  const [a, b, c] = [typical, tail, slowest].map(({ ratio }) => `${ratio.toFixed(1)}x`);
  console.log(`${name}: median ${a}, 95th percentile ${b} (limits ${maxMedian}x, ${maxTail}x)`);
  console.log(`  slowest ${c}: ${slowest.repo} ${slowest.commit.slice(0, 10)}`);
  return [
    typical.ratio > maxMedian && `${name} median ${a}`,
    tail.ratio > maxTail && `${name} 95th percentile ${b}`,
  ].filter(Boolean);
}

runCommand(HELP, { runs: { type: "string", default: "3" }, repos: { type: "string" } }, (options, given) => {
  const isList = (name) => Object.hasOwn(REAL_LISTS, name);
  const lists = given.length > 0 ? given.filter(isList) : options.repos ? Object.keys(REAL_LISTS) : [];
  if (lists.length > 0 && !options.repos) throw new UsageError(`the list ${lists[0]} needs --repos`);
  const names = given.filter((name) => !isList(name) && name !== FORECAST.name);
  const runs = positiveInteger("--runs", options.runs);
  const chosen =
    given.length > 0 ? names.map((name) => [name, choose("workload", WORKLOADS, name)]) : Object.entries(WORKLOADS);
  const meter = findMemoryMeter();
  if (!meter) console.log('Memory is not measured: it needs the GNU or BSD "time" program.');

  const shortfalls = [];
  const seconds = new Map();
  for (const [name, workload] of chosen) {
    const versions = workload.build();
    const figures = measure(versions, runs, meter);
    console.log(describe(name, figures, workload));
    seconds.set(name, figures.own.seconds);
    shortfalls.push(...shortfallsOf(figures, workload, versions.mayConflict).map((figure) => `${name} ${figure}`));
  }
  if (seconds.has(GROWTH.from) && seconds.has(GROWTH.to)) {
    const growth = seconds.get(GROWTH.to) / seconds.get(GROWTH.from);
    console.log(`${GROWTH.from} to ${GROWTH.to}: time grows ${growth.toFixed(1)}x (limit ${GROWTH.maxRatio}x)`);
    if (growth > GROWTH.maxRatio) shortfalls.push(`growth ${growth.toFixed(1)}x`);
  }
  if (given.length === 0 || given.includes(FORECAST.name)) shortfalls.push(...reportForecast(meter));
  for (const name of lists) shortfalls.push(...reportList(name, typedPath(options.repos)));
  if (given.length === 0 && !options.repos) console.log("Real merges were not timed: give --repos.");
  console.log(shortfalls.length > 0 ? `over the limit: ${shortfalls.join("; ")}` : "all within limits");
  process.exitCode = shortfalls.length > 0 ? 1 : 0;
});
