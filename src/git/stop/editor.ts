/** Opens a file in the editor that Git would use. */

import { spawnSync } from "node:child_process";
import path from "node:path";
import type { Git } from "../run.js";

/** These take `+line` ahead of the file. Others would open a file of that name. */
const TAKES_A_LINE = /(?:^|[/\\])(?:g?vim?|nvim|nano|pico|emacs|emacsclient|micro|kak|hx|joe|mg)(?:\s|$)/;

/** The editor is the user's own line for the shell, as in Git. The file is an argument, and never part of that line. */
export async function edit(git: Git, name: string, line: number): Promise<boolean> {
  const editor = await git.line(["var", "GIT_EDITOR"]);
  const position = line > 0 && TAKES_A_LINE.test(editor) ? [`+${line}`] : [];
  const args = ["-c", `${editor} "$@"`, editor, ...position, path.join(git.directory, name)];
  return spawnSync("sh", args, { stdio: "inherit" }).status === 0;
}
