/** The `kinetic-merge` command. Each part is loaded only by the runs that need it. */

import fs from "node:fs";
import path from "node:path";
import type { Repository } from "../git/repository.js";
import { commitNamed, openRepository } from "../git/repository.js";
import { Git } from "../git/run.js";
import { jsonDocument, type Outcome } from "../report/json.js";
import { EMPTY_REPORT } from "../report/report.js";
import { type CommandLine, readCommandLine } from "./command-line.js";
import { EXIT, UsageError } from "./errors.js";
import { branchMissing, runMerge, runSequel } from "./merge-command.js";
import { type Monitor, startMonitor } from "./monitor.js";
import type { RunResult } from "./result.js";
import { ACCEPT_AFTER_STOP, complain, messageOf, print, printSummary } from "./terminal.js";

/** A merge that waits for a commit has changed something, so it is not a failure. */
const EXIT_CODES: Readonly<Record<Outcome, number>> = {
  merged: EXIT.merged,
  conflicts: EXIT.conflicts,
  stopped: EXIT.conflicts,
  failed: EXIT.failed,
};

async function information(line: CommandLine, packageRoot: string): Promise<string | undefined> {
  if (line.help) return (await import("./help.js")).HELP;
  if (line.languages) return (await import("./languages.js")).languageList();
  if (line.version) return `${JSON.parse(fs.readFileSync(path.join(packageRoot, "package.json"), "utf8")).version}\n`;
  return line.completion ? (await import("./completion.js")).completionScript() : undefined;
}

/** As in Git, `--verify <branch>` merges it with hooks on. That is meant if it is no merge to verify, and HEAD lacks it. */
async function namesBranchToMerge([name, ...others]: readonly string[]): Promise<boolean> {
  if (name === undefined || others.length > 0) return false;
  const { git, head, isBare } = await openRepository(process.cwd(), undefined, true);
  const commit = isBare || !head ? "" : await commitNamed(git, name);
  const listing = ["rev-list", "--max-count=1", "--parents", commit, "^HEAD", "--"];
  const [lacked, ...parents] = commit === "" ? [] : (await git.line(listing)).split(" ");
  return lacked === commit && parents.length < 2;
}

type Command = (repository: Repository, line: CommandLine, monitor: Monitor) => Promise<number>;

/** The commands that make no merge in the working tree. Each prints for itself, and gives its exit code. */
const COMMANDS: Partial<Record<CommandLine["mode"], () => Promise<Command>>> = {
  status: async () => (await import("./finish-commands.js")).runStatus,
  take: async () => (await import("./finish-commands.js")).runTake,
  interactive: async () => (await import("./interactive.js")).runInteractive,
  verify: async () => (await import("./verify-command.js")).runVerify,
  "merge-tree": async () => (await import("./server-commands.js")).runMergeTree,
  forecast: async () => (await import("./server-commands.js")).runForecast,
};

async function run(line: CommandLine, monitor: Monitor, packageRoot: string): Promise<RunResult> {
  if (line.mode === "paths") return (await import("./engine-commands.js")).runPaths(line, monitor);
  const [repository] = await Promise.all([
    openRepository(process.cwd(), monitor.onGitCall).catch((error) => {
      throw line.mode === "merge" && line.positionals.length === 0 ? branchMissing(line) : error;
    }),
    // A dry run has nothing to take back, and hears of an old Git when its merge fails.
    line.dryRun || new Git(process.cwd(), monitor.onGitCall).checkVersion(),
  ]);
  const searchFolder = path.join(packageRoot, "libexec");
  if (line.mode === "sequel") return runSequel(repository, line, searchFolder, monitor);
  if (line.mode !== "resolve" && !line.dryRun) return runMerge(repository, line, searchFolder);
  const commands = await import("./engine-commands.js");
  return (line.mode === "resolve" ? commands.runResolve : commands.runDryRun)(repository, line, monitor);
}

async function present(
  line: CommandLine,
  { outcome, report, labels, isSummarised, closing, error }: RunResult,
): Promise<void> {
  const verbosity = line.json ? "quiet" : line.strategy.verbosity;
  if (!isSummarised)
    printSummary(
      report,
      labels,
      verbosity,
      line.mode === "resolve" && report.conflicts.length > 0 ? ACCEPT_AFTER_STOP : undefined,
    );
  if (closing && verbosity !== "quiet") print(`${closing}\n`);
  if (line.report !== undefined && outcome !== "failed") {
    const [{ writeReport }, { renderPage }] = await Promise.all([
      import("./report-file.js"),
      import("../report/html/page.js"),
    ]);
    writeReport(line.report, renderPage(report, labels), verbosity === "quiet");
  }
  if (line.json) print(jsonDocument(outcome, report, { error }));
}

export async function main(args: readonly string[], packageRoot: string): Promise<number> {
  let line: CommandLine | undefined;
  let monitor: Monitor | undefined;
  try {
    line = await readCommandLine(args);
    const text = await information(line, packageRoot);
    if (text !== undefined) {
      print(text);
      return EXIT.merged;
    }
    monitor = await startMonitor(line.strategy.logLevel, line.strategy.verbosity === "quiet");
    if (line.report !== undefined) await (await import("./report-file.js")).checkReportFile(line.report);
    if (line.mode === "verify" && (await namesBranchToMerge(line.positionals)))
      line = { ...line, mode: "merge", gitOptions: ["--verify"] };
    const command = COMMANDS[line.mode];
    if (command) {
      const mayBeBare =
        line.mode === "verify" ? line.positionals.length > 0 : line.mode === "merge-tree" || line.mode === "forecast";
      const [repository, runCommand] = await Promise.all([
        openRepository(process.cwd(), monitor.onGitCall, mayBeBare),
        command(),
      ]);
      return await runCommand(repository, line, monitor);
    }
    const result = await run(line, monitor, packageRoot);
    await present(line, result);
    return EXIT_CODES[result.outcome];
  } catch (error) {
    monitor?.onError?.(error);
    complain("error", messageOf(error));
    if (error instanceof UsageError) complain("hint", 'see "kinetic-merge --help"');
    else if (line?.json) print(jsonDocument("failed", EMPTY_REPORT, { error: messageOf(error) }));
    return error instanceof UsageError ? EXIT.usage : EXIT.failed;
  }
}
