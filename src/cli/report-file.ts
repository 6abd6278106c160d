/** Finds out before the merge, while there is still nothing to take back, whether `--report` may write its file. */

import fs from "node:fs";
import path from "node:path";
import { isInWorkingTree } from "../git/repository.js";
import { quoted } from "../text/byte-names.js";
import { complain, messageOf, print } from "./terminal.js";

/** How every page that this tool has written begins. */
const REPORT_HEAD = /^<!doctype html>.{0,200}"Content-Security-Policy".{0,1000}<title>(?:Merge of|Forecast for) /is;

const isEarlierReport = (file: string): boolean => REPORT_HEAD.test(fs.readFileSync(file, "latin1"));

function checkWritable(file: string, stat: fs.Stats | undefined): void {
  if (stat?.isDirectory()) throw new Error("it is a folder");
  if (!fs.existsSync(path.dirname(file))) throw new Error("its folder does not exist");
  fs.accessSync(stat ? file : path.dirname(file), fs.constants.W_OK);
}

export async function checkReportFile(file: string): Promise<void> {
  try {
    const stat = fs.statSync(file, { throwIfNoEntry: false });
    checkWritable(file, stat);
    const holdsSomething = stat?.isFile() && stat.size > 0 && !isEarlierReport(file);
    if (holdsSomething && (await isInWorkingTree(fs.realpathSync(file))))
      throw new Error("that would overwrite a file of the working tree; choose another name");
  } catch (error) {
    throw new Error(`cannot write the report to ${file}: ${messageOf(error)}`);
  }
}

/** The work is done by now, so a page that cannot be written is only a warning. */
export function writeReport(file: string, page: string, isSilent: boolean): void {
  try {
    fs.writeFileSync(file, page);
    if (!isSilent) print(`Wrote the report to ${quoted(file)}.\n`);
  } catch (error) {
    complain("warning", `cannot write the report to ${file}: ${messageOf(error)}`);
  }
}
