// Merges one of the samples with Git and then with kinetic-merge, in a temporary repository.
import { styleText } from "node:util";
import { PROGRAM, readSample, SAMPLE_NAMES } from "./samples.js";
import { git, KINETIC_MERGE, remove, repoWithSides, run, unmergedPaths } from "./scratch-repo.js";

const DEFAULT_SAMPLE = "file-split";
const LINE_STYLES = { "+": "green", "-": "red", " ": "reset" };

const isColourful = process.stdout.isTTY && !process.env.NO_COLOR;
const paint = (style, text) => (isColourful ? styleText(style, text) : text);

function printSection(title, lines) {
  console.log(`\n${paint("bold", title)}`);
  for (const line of lines) console.log(`  ${line}`.trimEnd());
}

function sampleList() {
  const width = Math.max(...SAMPLE_NAMES.map((name) => name.length));
  const rows = SAMPLE_NAMES.map((name) => `  ${name.padEnd(width)}  ${readSample(name).description}`);
  return ["Usage: npm run demo [<sample>]", "", ...rows].join("\n");
}

/** A diff cut down to the names of the files and the changed lines. */
function changedLines(repo, revisions) {
  // One unchanged line between two changes stays, so that our side of a short conflict shows.
  const patch = git(repo, ["diff", "--unified=0", "--inter-hunk-context=1", "--no-prefix", ...revisions]);
  return patch
    .split(/^diff --git /m)
    .slice(1)
    .flatMap((file) => [
      paint("cyan", file.slice(0, file.indexOf(" "))),
      ...file
        .slice(file.indexOf("\n@@"))
        .split("\n")
        .filter((line) => Object.hasOwn(LINE_STYLES, line[0]))
        .map((line) => paint(LINE_STYLES[line[0]], `  ${line}`)),
    ]);
}

function showCommand(repo, title, command) {
  const result = run(repo, command);
  printSection(`$ ${title}`, `${result.stdout}${result.stderr}`.trimEnd().split("\n"));
  return result;
}

/** Of a crash, only the line that names the error. */
function showProgram(repo) {
  const { status, stdout, stderr } = run(repo, [process.execPath, PROGRAM]);
  const lines =
    status === 0 ? stdout.trimEnd().split("\n") : [paint("red", /^\w*Error.*/m.exec(stderr)?.[0] ?? stderr)];
  printSection(`$ node ${PROGRAM}`, lines);
}

function showMerge(repo, sample, title, command) {
  const { status, stderr } = showCommand(repo, title, command);
  if (status !== 0 && unmergedPaths(repo).length === 0) throw new Error(`${title} failed: ${stderr.trim()}`);
  if (status === 0 && sample.expected.has(PROGRAM)) showProgram(repo);
  return status === 0;
}

const hasSuggestion = (repo) =>
  JSON.parse(run(repo, [...KINETIC_MERGE, "--resolve", "--dry-run", "--json"]).stdout).suggestions.length > 0;

function showSample(sample) {
  const repo = repoWithSides(sample);
  try {
    console.log(`${paint("bold", sample.name)}: ${sample.description}`);
    printSection("The edits on theirs", changedLines(repo, ["base", "theirs"]));
    const start = git(repo, ["rev-parse", "HEAD"]).trim();
    showMerge(repo, sample, "git merge theirs", ["git", "merge", "--no-stat", "theirs"]);
    git(repo, ["reset", "--quiet", "--hard", start]);
    let isClean = showMerge(repo, sample, "kinetic-merge theirs", [...KINETIC_MERGE, "--no-stat", "theirs"]);
    if (!isClean && hasSuggestion(repo))
      isClean = showMerge(repo, sample, "kinetic-merge --resolve --accept", [
        ...KINETIC_MERGE,
        "--resolve",
        "--accept",
      ]);
    printSection(`Where the edits went${isClean ? "" : ", and what is left to decide"}`, changedLines(repo, [start]));
  } finally {
    remove(repo);
  }
  const others = SAMPLE_NAMES.filter((name) => name !== sample.name);
  console.log(paint("dim", `\nMore: npm run demo <${others.join(" | ")}>`));
}

const [name = DEFAULT_SAMPLE] = process.argv.slice(2);
if (SAMPLE_NAMES.includes(name)) {
  showSample(readSample(name));
} else if (name === "--help" || name === "-h") {
  console.log(sampleList());
} else {
  console.error(`There is no sample named "${name}".\n${sampleList()}`);
  process.exitCode = 2;
}
