/** Writes a merge to disk. All content is written aside first, so a full disk or a crash leaves the old files whole. */
import fs from "node:fs";
import path from "node:path";
import { quoted } from "../text/byte-names.js";
import { groupBy } from "../text/collections.js";
import { asBuffer, sameBytes } from "../text/encoding.js";
import { type DiskFile, LINK_MARK, onDisk, statWithin } from "./read.js";

function create(file: Buffer, { bytes, mode }: DiskFile): void {
  const buffer = asBuffer(bytes);
  if (buffer.subarray(0, LINK_MARK.length).equals(LINK_MARK)) fs.symlinkSync(buffer.subarray(LINK_MARK.length), file);
  else {
    fs.writeFileSync(file, bytes);
    fs.chmodSync(file, mode);
  }
}

/** The scratch folder is in `parent`, on the same file system, so that renaming out of it is atomic. */
function withScratch(parent: string, action: (scratch: string) => void): void {
  if (!fs.existsSync(parent)) throw new Error(`cannot write the output: there is no folder ${parent}`);
  const scratch = fs.mkdtempSync(path.join(parent, ".kinetic-merge-"));
  try {
    action(scratch);
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

export function writeFile(output: string, file: DiskFile): void {
  const stat = fs.statSync(output, { throwIfNoEntry: false });
  // A device or a pipe cannot be replaced, only written to.
  if (stat && !stat.isFile()) {
    fs.writeFileSync(output, file.bytes);
    return;
  }
  const target = stat ? fs.realpathSync(output) : output;
  withScratch(path.dirname(target), (scratch) => {
    create(onDisk(scratch, "merged"), file);
    fs.renameSync(path.join(scratch, "merged"), target);
  });
}

/** How a file system that ignores case and Unicode form, as on macOS and Windows, compares names. */
const folded = (name: string): string => name.normalize("NFC").toLowerCase();

/** Refuses two names that the file system takes for one, since one file would replace the other. */
export function checkNamesDiffer(names: Iterable<string>, isSameThere: (a: string, b: string) => boolean): void {
  for (const [first, ...others] of groupBy(names, folded).values()) {
    const namesake = others.find((other) => isSameThere(first, other));
    if (namesake !== undefined)
      throw new Error(
        `${quoted(first)} and ${quoted(namesake)} are one name on this file system; rename one of them first`,
      );
  }
}

/** Tries two names out in `scratch`. */
const isSameIn =
  (scratch: string) =>
  (a: string, b: string): boolean => {
    const folder = fs.mkdtempSync(path.join(scratch, "names"));
    fs.mkdirSync(onDisk(folder, a), { recursive: true });
    return fs.existsSync(onDisk(folder, b));
  };

/** `output` must not exist. It appears whole or not at all. */
export function writeNewFolder(output: string, files: ReadonlyMap<string, DiskFile>): void {
  withScratch(path.dirname(path.resolve(output)), (scratch) => {
    checkNamesDiffer(files.keys(), isSameIn(scratch));
    const root = path.join(scratch, "merged");
    fs.mkdirSync(root);
    for (const [name, file] of files) {
      fs.mkdirSync(onDisk(root, path.dirname(name)), { recursive: true });
      create(onDisk(root, name), file);
    }
    fs.renameSync(root, output);
  });
}

/** Touches only the files that change, by renames alone, and takes those back if one fails. */
export function updateFolder(
  root: string,
  before: ReadonlyMap<string, DiskFile>,
  after: ReadonlyMap<string, DiskFile>,
): void {
  const differs = (name: string): boolean =>
    before.get(name)?.mode !== after.get(name)?.mode || !sameBytes(before.get(name)?.bytes, after.get(name)?.bytes);
  const old = [...before.keys()].filter(differs);
  const fresh = [...after].filter(([name]) => differs(name));
  withScratch(root, (scratch) => {
    checkNamesDiffer(after.keys(), isSameIn(scratch));
    for (const [at, [, file]] of fresh.entries()) create(onDisk(scratch, `new${at}`), file);
    const undo: (() => void)[] = [];
    const place = (from: Buffer, name: string): void => {
      fs.mkdirSync(onDisk(root, path.dirname(name)), { recursive: true });
      fs.renameSync(from, onDisk(root, name));
    };
    try {
      for (const [at, name] of old.entries()) {
        fs.renameSync(onDisk(root, name), onDisk(scratch, `old${at}`));
        undo.push(() => place(onDisk(scratch, `old${at}`), name));
        if (!after.has(name)) removeEmptyFolders(root, name);
      }
      for (const [at, [name]] of fresh.entries()) {
        place(onDisk(scratch, `new${at}`), name);
        undo.push(() => removeWithin(root, name));
      }
    } catch (error) {
      for (const step of undo.reverse()) step();
      throw error;
    }
  });
}

/** Removes the file or empty folder at `name`, if there is one, and the folders that this leaves empty. */
export function removeWithin(root: string, name: string): void {
  const stat = statWithin(root, name);
  if (stat && !stat.isDirectory()) fs.unlinkSync(onDisk(root, name));
  removeEmptyFolders(root, stat?.isDirectory() ? `${name}/.` : name);
}

/** Removes the folders that held `name`, as far as they are empty, but never the current one. */
function removeEmptyFolders(root: string, name: string): void {
  for (let folder = path.posix.dirname(name); folder !== "."; folder = path.posix.dirname(folder)) {
    if (path.resolve(root, folder) === process.cwd()) return;
    if (!statWithin(root, folder)?.isDirectory()) continue;
    try {
      fs.rmdirSync(onDisk(root, folder));
    } catch {
      return; // It holds other files.
    }
  }
}

/** Replaces a regular file whole or not at all, and keeps its mode. */
export function replaceWithin(root: string, name: string, bytes: Uint8Array): void {
  const mode = (statWithin(root, name)?.mode ?? 0o644) & 0o777;
  withScratch(root, (scratch) => {
    fs.writeFileSync(onDisk(scratch, "resolved"), bytes);
    fs.chmodSync(onDisk(scratch, "resolved"), mode);
    fs.mkdirSync(onDisk(root, path.posix.dirname(name)), { recursive: true });
    fs.renameSync(onDisk(scratch, "resolved"), onDisk(root, name));
  });
}
