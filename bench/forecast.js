// Forecasts a busy project, beside Git's own merges of every pair.
import { isDeepStrictEqual } from "node:util";
import { KINETIC_MERGE, remove, repoWithBranches, run } from "../scripts/scratch-repo.js";

export const FORECAST = { name: "100-branch-forecast", files: 3000, branches: 100, maxMebibytes: 600 };

const pathOf = (id) => `src/d${id % 50}/part${id}.ts`;

/** Each file calls the one before it. */
function fileOf(id, { name = `price${id}`, rate = 2, floor = 0, added = [] } = {}) {
  const previous = Math.max(0, id - 1);
  return [
    ...(id > 0 ? [`import { fee${previous} } from "../d${previous % 50}/part${previous}";`, ""] : []),
    `export function ${name}(cents: number): number {`,
    `  const total = Math.max(cents * ${rate}, ${floor});`,
    `  return total + ${id > 0 ? `fee${previous}(total)` : 0};`,
    "}",
    "",
    `export function fee${id}(total: number): number {`,
    `  return Math.round(total / ${id + 10});`,
    "}",
    ...added,
    "",
  ].join("\n");
}

const edit = (id, change) => [pathOf(id), fileOf(id, change)];

const caller = (id) => [
  `src/new/show${id}.ts`,
  `import { price${id} } from "../d${id % 50}/part${id}";\n\nexport const shown${id} = price${id}(100);\n`,
];

/** The two branches of each planted pair, for a file that no other branch touches. */
const PLANTED = [
  { verdict: "breaks", changes: (id) => [edit(id, { name: `cost${id}` }), caller(id)] },
  { verdict: "conflicts", changes: (id) => [edit(id, { rate: 3 }), edit(id, { rate: 4 })] },
  { verdict: "settles", changes: (id) => [edit(id, { rate: 3 }), edit(id, { floor: 1 })] },
];

/** Every branch edits one function and adds another. Twelve also make one half of a collision. */
function build({ files, branches: count }) {
  const step = Math.floor(files / count);
  const names = Array.from({ length: count }, (_, at) => `b${String(at).padStart(3, "0")}`);
  const ordinary = (id) => [
    edit(id, { rate: 5 }),
    edit(id + 1, { added: ["", `export const rebate${id} = (total: number): number => fee${id + 1}(total) / 2;`] }),
  ];
  const branches = new Map(names.map((name, at) => [name, new Map(ordinary(at * step))]));
  const planted = [...PLANTED, ...PLANTED].map(({ verdict, changes }, at) => {
    const pair = [names[at], names.at(-1 - at)];
    for (const [half, change] of changes(at * step + 2).entries()) branches.get(pair[half]).set(...change);
    return `${pair.join("+")} ${verdict}`;
  });
  return { base: new Map(Array.from({ length: files }, (_, id) => edit(id))), branches, planted };
}

export function measureForecast(meter, size = FORECAST) {
  const { base, branches, planted } = build(size);
  const repo = repoWithBranches(base, branches);
  try {
    const command = [...KINETIC_MERGE, "--forecast", "--json", "--onto", "base", "b[0-9]*"];
    const result = run(repo, meter?.wrap(command) ?? command);
    const found = JSON.parse(result.stdout).pairs.map(({ names, verdict }) => `${names.join("+")} ${verdict}`);
    const names = [...branches.keys()];
    const pairs = names.flatMap((first, at) => names.slice(at + 1).map((second) => [first, second]));
    const byGit = pairs.map((pair) => run(repo, ["git", "merge-tree", "--write-tree", ...pair]).seconds);
    return {
      isExact: isDeepStrictEqual(found.toSorted(), planted.toSorted()),
      collisions: planted.length,
      pairs: pairs.length,
      seconds: result.seconds,
      gitSeconds: byGit.reduce((total, seconds) => total + seconds),
      peak: meter?.peakOf(result),
    };
  } finally {
    remove(repo);
  }
}

/** Prints the figures, and gives those that are over their limits. */
export function reportForecast(meter) {
  const { name, maxMebibytes } = FORECAST;
  const { isExact, collisions, pairs, seconds, gitSeconds, peak } = measureForecast(meter);
  const ratio = `${(seconds / gitSeconds).toFixed(2)}x`;
  const outcome = isExact ? `just the ${collisions} planted pairs` : "WRONG";
  console.log(`${name}: ${ratio} Git's time for the ${pairs} pairs (limits 1x, ${maxMebibytes} MiB)`);
  console.log(`  kinetic-merge  ${outcome}, ${seconds.toFixed(2)} s${peak === undefined ? "" : `, ${peak} MiB`}`);
  console.log(`  git            ${gitSeconds.toFixed(2)} s`);
  const shortfalls = [!isExact && outcome, seconds > gitSeconds && ratio, peak > maxMebibytes && `${peak} MiB`];
  return shortfalls.filter(Boolean).map((figure) => `${name} ${figure}`);
}
