/**
 * How the strategy tells `kinetic-merge`, through the `git merge` between them, what it did.
 *
 * The strategy creates the journal before it writes to the repository, and `kinetic-merge` creates it when Git has
 * ended. Only one of them can, so a strategy that outlives a killed Git never starts writing unobserved.
 */
import fs from "node:fs";
import path from "node:path";
import type { DetailedReport } from "../../report/report.js";
import type { Sides } from "../../text/sides.js";

const POLL_MS = 20;
/** Long enough for the strategy to take back a large checkout. */
const MAX_WAIT_MS = 20_000;

export interface JournalEntry {
  readonly tree: string;
  /** The commit that was merged. */
  readonly remote: string;
  readonly conflicted: readonly string[];
  readonly hasConflicts: boolean;
  /** Only if it was asked for, since it holds all the moved code. */
  readonly report?: DetailedReport;
  readonly labels: Sides<string>;
}

export class Journal {
  constructor(readonly folder: string) {}

  /** Where a strategy that refuses leaves copies of the files that Git is about to reset. */
  get copies(): string {
    return this.file("copies");
  }

  askForReport(): void {
    fs.writeFileSync(this.file("wants-report"), "");
  }

  get wantsReport(): boolean {
    return fs.existsSync(this.file("wants-report"));
  }

  /** False if the other party came first. */
  claim(entry?: JournalEntry): boolean {
    try {
      fs.writeFileSync(this.file("entry"), JSON.stringify(entry ?? null), { flag: "wx" });
      return true;
    } catch (error) {
      if (["EEXIST", "ENOENT"].includes((error as NodeJS.ErrnoException).code ?? "")) return false;
      if (entry) throw error;
      return true;
    }
  }

  /** Renaming needs no free space. */
  close(outcome: "written" | "undone"): void {
    fs.renameSync(this.file("entry"), this.file(outcome));
  }

  /** The merge that the strategy wrote, once it has stopped writing. Undefined if it wrote none. */
  async written(): Promise<JournalEntry | undefined> {
    const claimed = this.claim();
    for (let waited = 0; !claimed && fs.existsSync(this.file("entry")) && waited < MAX_WAIT_MS; waited += POLL_MS) {
      await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    }
    // An entry that was never closed belongs to a strategy that was killed while writing.
    const name = ["written", ...(claimed ? [] : ["entry"])].find((candidate) => fs.existsSync(this.file(candidate)));
    try {
      return name && JSON.parse(fs.readFileSync(this.file(name), "utf8"));
    } catch {
      return undefined; // Cut short by a full disk, before anything else was written.
    }
  }

  private file(name: string): string {
    return path.join(this.folder, name);
  }
}
