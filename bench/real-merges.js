// Times lists of real merges, whose slow tail no generated workload shows.
import { KINETIC_MERGE, remove, run } from "../scripts/scratch-repo.js";
import { checkOut, listedCases, sidesOfCase } from "./cases.js";
import { borrow, findClones } from "./clones.js";

/** Each takes every nth case of its list. The limits are multiples of the floor. */
export const REAL_LISTS = {
  conflicted: { every: 4, maxMedian: 5, maxTail: 10 },
  backports: { every: 1, maxMedian: 5, maxTail: 12 },
  clean: { every: 5, maxMedian: 3.5, maxTail: 6 },
};

const TAIL = 0.95;

function ratioOf(repo, sides) {
  const secondsOf = (command) => {
    checkOut(repo, sides);
    return run(repo, [...command, "--no-commit", "theirs"]).seconds;
  };
  const floor = run(repo, [process.execPath, "-e", "0"]).seconds + secondsOf(["git", "merge"]);
  return secondsOf(KINETIC_MERGE) / floor;
}

/** The cases at the median, at the 95th percentile and at the end, each with its ratio to the floor. */
export function timeList(name, clonesFolder) {
  const rows = listedCases(name, clonesFolder).filter((_, at) => at % REAL_LISTS[name].every === 0);
  const timed = [...findClones(clonesFolder, rows)].flatMap(([project, gitDirectory]) => {
    const repo = borrow(gitDirectory);
    try {
      const own = rows.filter((row) => row.repo === project);
      return own.map((row) => ({ ...row, ratio: ratioOf(repo, sidesOfCase(repo, row)) }));
    } finally {
      remove(repo);
    }
  });
  timed.sort((a, b) => a.ratio - b.ratio);
  const [median, tail, slowest] = [0.5, TAIL, 1].map((share) => timed[Math.floor(share * (timed.length - 1))]);
  return { median, tail, slowest };
}
