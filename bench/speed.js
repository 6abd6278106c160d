// Times kinetic-merge on generated repositories, beside the floor: Node's start-up plus `git merge`.
import { isDeepStrictEqual } from "node:util";
import { git, KINETIC_MERGE, readFiles, remove, repoWithSides, run } from "../scripts/scratch-repo.js";
import { choose, positiveInteger, runCommand } from "./command-line.js";
import { findMemoryMeter } from "./peak-memory.js";
import { GROWTH, WORKLOADS } from "./workloads.js";

const HELP = `Usage: npm run bench -- [--runs N] [<workload>...]

Times kinetic-merge on generated repositories, beside the floor: Node's start-up plus git merge.
Exits with 1 if a result is wrong or over its limit. Memory needs the GNU or BSD "time" program.

  --runs N    Timed runs of each workload; the median counts (default 3)

Workloads (default all, which takes minutes):
  ${Object.keys(WORKLOADS).join("\n  ")}`;

const TIMEOUT_MS = 300_000;
const GIT_MERGE = ["git", "merge"];

const median = (numbers) => numbers.toSorted((a, b) => a - b)[numbers.length >> 1];

function outcomeOf(repo, { status }, expected) {
  if (status === 0) return isDeepStrictEqual(readFiles(repo), expected) ? "exact" : "WRONG";
  return status === 1 ? "conflict" : `exit ${status}`;
}

function measure(versions, runs, meter) {
  const repo = repoWithSides(versions);
  try {
    const start = git(repo, ["rev-parse", "HEAD"]).trim();
    const merge = (command) => {
      git(repo, ["reset", "--quiet", "--hard", start]);
      return run(repo, [...command, "theirs"], { timeout: TIMEOUT_MS });
    };
    const inspect = (command) => {
      const result = merge(meter?.wrap(command) ?? command);
      return { outcome: outcomeOf(repo, result, versions.expected), peak: meter?.peakOf(result) };
    };
    const [own, plain] = [KINETIC_MERGE, GIT_MERGE].map(inspect);
    // Taking turns exposes both to the same noise.
    const rounds = Array.from({ length: runs }, () => {
      const [seconds, gitSeconds] = [KINETIC_MERGE, GIT_MERGE].map((command) => merge(command).seconds);
      const floor = gitSeconds + run(repo, [process.execPath, "-e", "0"]).seconds;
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
    `  git merge      ${figures(plain)}`,
  ].join("\n");
}

function shortfallsOf({ own: { outcome, peak }, ratio }, { maxRatio, maxMebibytes }, mayConflict) {
  return [
    !(outcome === "exact" || (mayConflict && outcome === "conflict")) && outcome,
    ratio > maxRatio && `${ratio.toFixed(1)}x`,
    peak > maxMebibytes && `${peak} MiB`,
  ].filter(Boolean);
}

runCommand(HELP, { runs: { type: "string", default: "3" } }, (options, names) => {
  const runs = positiveInteger("--runs", options.runs);
  const chosen =
    names.length > 0 ? names.map((name) => [name, choose("workload", WORKLOADS, name)]) : Object.entries(WORKLOADS);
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
  console.log(shortfalls.length > 0 ? `over the limit: ${shortfalls.join("; ")}` : "all within limits");
  process.exitCode = shortfalls.length > 0 ? 1 : 0;
});
