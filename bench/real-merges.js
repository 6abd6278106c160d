// Times lists of real merges and rebases, whose slow tail no generated workload shows.
import path from "node:path";
import { git, KINETIC_MERGE, ROOT, remove, run } from "../scripts/scratch-repo.js";
import { checkOut, listedCases, REBASES, sidesOfCase } from "./cases.js";
import { borrow, findClones } from "./clones.js";

export const WITH_STRATEGY = { PATH: [path.join(ROOT, "libexec"), process.env.PATH].join(path.delimiter) };

/** Each takes every nth case of its list. The limits are multiples of the floor. */
export const REAL_LISTS = {
  conflicted: { every: 4, maxMedian: 5, maxTail: 10 },
  backports: { every: 1, maxMedian: 5, maxTail: 12 },
  clean: { every: 5, maxMedian: 3.5, maxTail: 6 },
  rebases: { every: 1, maxMedian: 3.5, maxTail: 6, file: REBASES, ratioOf: ratioOfRebase },
};

const TAIL = 0.95;

const startUp = (repo) => run(repo, [process.execPath, "-e", "0"]).seconds;

function ratioOfMerge(repo, row) {
  const sides = sidesOfCase(repo, row);
  const secondsOf = (command) => {
    checkOut(repo, sides);
    return run(repo, [...command, "--no-commit", "theirs"]).seconds;
  };
  const floor = startUp(repo) + secondsOf(["git", "merge"]);
  return secondsOf(KINETIC_MERGE) / floor;
}

/** The floor counts a start-up for each commit. */
function ratioOfRebase(repo, { commit, tip, steps }) {
  const [plain, own] = [[], ["--strategy=kinetic"]].map((options) => {
    git(repo, ["checkout", "--quiet", "--force", "-B", "topic", tip]);
    const { status, seconds } = run(repo, ["git", "rebase", ...options, commit], { env: WITH_STRATEGY });
    return { seconds, tree: status === 0 && git(repo, ["rev-parse", "HEAD^{tree}"]) };
  });
  if (own.tree !== plain.tree) throw new Error(`the rebase of ${tip} does not end as Git's does`);
  return own.seconds / (plain.seconds + steps * startUp(repo));
}

/** The cases at the median, at the 95th percentile and at the end, each with its ratio to the floor. */
export function timeList(name, clonesFolder) {
  const { every, file = name, ratioOf = ratioOfMerge } = REAL_LISTS[name];
  const rows = listedCases(file, clonesFolder).filter((_, at) => at % every === 0);
  const timed = [...findClones(clonesFolder, rows)].flatMap(([project, gitDirectory]) => {
    const repo = borrow(gitDirectory);
    try {
      const own = rows.filter((row) => row.repo === project);
      return own.map((row) => ({ ...row, ratio: ratioOf(repo, row) }));
    } finally {
      remove(repo);
    }
  });
  timed.sort((a, b) => a.ratio - b.ratio);
  const [median, tail, slowest] = [0.5, TAIL, 1].map((share) => timed[Math.floor(share * (timed.length - 1))]);
  return { median, tail, slowest };
}
