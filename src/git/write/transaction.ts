/** Makes a change to the index and the working tree all or nothing. */
import fs from "node:fs";
import path from "node:path";
import { backUp, discardBackups } from "../../folders/backup.js";
import { type Git, GitKilled } from "../run.js";

export const indexFileOf = (gitDirectory: string): string =>
  process.env.GIT_INDEX_FILE ?? path.join(gitDirectory, "index");

export const refreshIndex = (git: Git): Promise<unknown> =>
  git.call(["update-index", "-q", "--refresh"], { allow: [1] });

/**
 * `change` may replace the index and the files in `names`. If it fails they are put back without Git's help, since
 * whatever stopped Git from writing the new files, a full disk or a broken filter, would stop it writing the old.
 */
export async function allOrNothing(
  git: Git,
  gitDirectory: string,
  names: readonly string[],
  change: () => Promise<void>,
): Promise<void> {
  const index = path.resolve(indexFileOf(gitDirectory));
  const scratch = fs.mkdtempSync(path.join(gitDirectory, "kinetic-backup-"));

  const backups = [];
  try {
    backups.push(backUp(git.directory, names, scratch), backUp(path.dirname(index), [path.basename(index)], scratch));
    await change();
  } catch (error) {
    if (error instanceof GitKilled) fs.rmSync(`${index}.lock`, { force: true });
    // Should this fail too, the copies are left for the user.
    for (const backup of backups) backup.restore();
    discardBackups(scratch);
    await refreshIndex(git).catch(() => {});
    throw error;
  }
  discardBackups(scratch);
}
