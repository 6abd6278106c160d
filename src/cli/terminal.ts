/** Everything that is printed goes through here. */

import fs from "node:fs";
import { styleText } from "node:util";
import type { DetailedReport } from "../report/report.js";
import { type Colour, summaryLines } from "../report/summary.js";
import { printable } from "../text/byte-names.js";
import { lazy } from "../text/collections.js";
import type { Pair } from "../text/sides.js";

export type Verbosity = "quiet" | "normal" | "verbose";

const [STDOUT, STDERR] = [1, 2];

/** Asks the file system first, which spares loading the terminal machinery when output is piped. */
export const isTerminal = (descriptor: number): boolean =>
  fs.fstatSync(descriptor).isCharacterDevice() &&
  (descriptor === STDOUT ? process.stdout : process.stderr).isTTY &&
  process.env.TERM !== "dumb";

/** A reader that has gone away, as in `| head`, must not fail a merge that is already written. */
function write(descriptor: number, text: string | Buffer): void {
  if (fs.fstatSync(descriptor).isCharacterDevice()) {
    (descriptor === STDOUT ? process.stdout : process.stderr).on("error", () => {}).write(text);
    return;
  }
  const bytes = Buffer.from(text);
  for (let at = 0; at < bytes.length; ) {
    try {
      at += fs.writeSync(descriptor, bytes, at);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") return;
    }
  }
}

export const print = (text: string | Buffer): void => write(STDOUT, text);

/** Each line of a message is made safe for the terminal. */
export const complain = (prefix: "error" | "warning" | "hint" | "", message: string): void =>
  write(
    STDERR,
    `${prefix && `${prefix}: `}${message
      .split("\n")
      .map((line) => printable(line.replace(/\r$/, "").replace(/^\t/, "    ")))
      .join("\n")}\n`,
  );

export const printLines = (lines: readonly string[]): void => print(lines.map((line) => `${line}\n`).join(""));

export const hasColour = lazy(() => isTerminal(STDOUT) && !process.env.NO_COLOR);

/** Node's own check of the stream also turns colour off wherever CI is set, which Git does not. */
export const paint = (format: Colour | "bold" | "inverse", text: string): string =>
  hasColour() ? styleText(format, text, { validateStream: false }) : text;

export function printSummary(
  report: DetailedReport,
  labels: Pair<string>,
  verbosity: Verbosity,
  acceptWith?: string,
): void {
  if (verbosity !== "quiet")
    printLines(summaryLines(report, { labels, verbose: verbosity === "verbose", paint, acceptWith }));
  for (const warning of report.warnings) complain("warning", printable(warning));
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const WALK_ADVICE = 'To go through the conflicts one by one, run "kinetic-merge --interactive".';

export const ACCEPT_AFTER_STOP = "kinetic-merge --resolve --accept";
