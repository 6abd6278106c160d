/** Reads files and folders from disk, for a merge with no repository. */
import fs from "node:fs";
import path from "node:path";
import { decodeName, encodeName } from "../text/byte-names.js";
import { memoized } from "../text/collections.js";

export interface DiskFile {
  /** A symbolic link is its target behind `LINK_MARK`, which makes it binary to the engine. */
  readonly bytes: Uint8Array;
  readonly mode: number;
}

export const LINK_MARK = Buffer.from("\0symbolic link\0");

export const onDisk = (...parts: string[]): Buffer => encodeName(path.join(...parts));

/** Looks at many names below one root, and at each folder on the way only once. */
export function statsWithin(root: string): (name: string) => fs.Stats | undefined {
  const statOf = memoized((name: string): fs.Stats | undefined => {
    const parent = path.posix.dirname(name);
    if (parent !== "." && !statOf(parent)?.isDirectory()) return undefined;
    return fs.lstatSync(onDisk(root, name), { throwIfNoEntry: false });
  });
  return statOf;
}

/** Undefined if there is nothing at `name`, or if a symbolic link on the way there could lead out of `root`. */
export const statWithin = (root: string, name: string): fs.Stats | undefined => statsWithin(root)(name);

/** Maps each path, with `/` between folders, to its file. A `.git` folder or file is no part of the content. */
export function readFolder(root: string, prefix = "", files = new Map<string, DiskFile>()): Map<string, DiskFile> {
  for (const bytes of fs.readdirSync(onDisk(root, prefix), "buffer")) {
    const name = prefix + decodeName(bytes);
    if (decodeName(bytes) === ".git") continue;
    const file = onDisk(root, name);
    const stat = fs.lstatSync(file);
    if (stat.isDirectory()) readFolder(root, `${name}/`, files);
    else if (stat.isSymbolicLink())
      files.set(name, { bytes: Buffer.concat([LINK_MARK, fs.readlinkSync(file, "buffer")]), mode: 0o644 });
    else if (stat.isFile()) files.set(name, { bytes: fs.readFileSync(file), mode: stat.mode & 0o777 });
    else throw new Error(`${path.join(root, name)} is neither a file, a folder nor a symbolic link`);
  }
  return files;
}

/** The bytes of a regular file, or undefined if something else or nothing is there. No link is followed. */
export const readWithin = (root: string, name: string): Buffer | undefined =>
  statWithin(root, name)?.isFile() ? fs.readFileSync(onDisk(root, name)) : undefined;
