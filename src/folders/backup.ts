/**
 * Keeps some files as they are now, so that they can be put back after another program has replaced them.
 *
 * The copies are hard links wherever the file system allows. They take no space and go back by a rename, which still
 * works on a full disk. The other program must therefore replace files, as Git does, and never write into them.
 */
import fs from "node:fs";
import path from "node:path";
import { onDisk, statsWithin, statWithin } from "./read.js";
import { removeWithin } from "./write.js";

export interface Backup {
  restore(): void;
}

function linkOrCopy(from: Buffer, to: Buffer, { atime, mtime }: fs.Stats): void {
  try {
    fs.linkSync(from, to);
  } catch {
    fs.copyFileSync(from, to, fs.constants.COPYFILE_FICLONE);
    fs.utimesSync(to, atime, mtime);
  }
}

function moveOrCopy(from: Buffer, to: Buffer): void {
  try {
    fs.renameSync(from, to);
  } catch {
    fs.copyFileSync(from, to);
  }
}

/** Gives the action that brings back whatever is at `file` now. */
function keep(file: Buffer, stat: fs.Stats, copy: Buffer): () => void {
  if (stat.isDirectory()) return () => fs.mkdirSync(file, { recursive: true });
  if (stat.isSymbolicLink()) {
    const target = fs.readlinkSync(file, "buffer");
    return () => fs.symlinkSync(target, file);
  }
  linkOrCopy(file, copy, stat);
  return () => moveOrCopy(copy, file);
}

/** `names` are below `root`, and need not exist. The copies go in `scratch`, which the caller removes. */
export function backUp(root: string, names: readonly string[], scratch: string): Backup {
  const folder = fs.mkdtempSync(scratch + path.sep);
  const statOf = statsWithin(root);
  const kept = names.flatMap((name, at) => {
    const stat = statOf(name);
    return stat
      ? { name, isFile: stat.isFile(), bringBack: keep(onDisk(root, name), stat, onDisk(folder, `${at}`)) }
      : [];
  });
  return {
    restore() {
      // A file is renamed straight over its replacement, so that it is never missing.
      const files = new Set(kept.filter(({ isFile }) => isFile).map(({ name }) => name));
      for (const name of names) if (!files.has(name) || !statWithin(root, name)?.isFile()) removeWithin(root, name);
      for (const { name, bringBack } of kept) {
        fs.mkdirSync(onDisk(root, path.dirname(name)), { recursive: true });
        bringBack();
      }
    },
  };
}

/** Several times quicker than a recursive removal, which asks what each entry is. */
export function discardBackups(scratch: string): void {
  for (const name of fs.readdirSync(scratch)) {
    const folder = path.join(scratch, name);
    for (const copy of fs.readdirSync(folder)) fs.unlinkSync(folder + path.sep + copy);
    fs.rmdirSync(folder);
  }
  fs.rmdirSync(scratch);
}
