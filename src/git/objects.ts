/** Reads and writes Git objects, many to a call. */
import { alwaysQuoted, encodeName } from "../text/byte-names.js";
import type { Sides } from "../text/sides.js";
import { type Git, GitFailure } from "./run.js";

export interface TreeEntry {
  readonly mode: string;
  readonly id: string;
}

/** Undefined means that the path does not exist. */
export interface EntryChange {
  readonly before: TreeEntry | undefined;
  readonly after: TreeEntry | undefined;
}

export const sameEntry = (a: TreeEntry | undefined, b: TreeEntry | undefined): boolean =>
  a?.id === b?.id && a?.mode === b?.mode;

export const isRegularFile = (entry: TreeEntry | undefined): boolean => entry?.mode.startsWith("100") ?? false;

/** Reads a row of Git's raw format, without its path. */
export function entryChangeOf(row: string): EntryChange {
  const entry = (mode: string, id: string): TreeEntry | undefined => (mode === "000000" ? undefined : { mode, id });
  const [oldMode, newMode, oldId, newId] = row.slice(1).split(" ");
  return { before: entry(oldMode, oldId), after: entry(newMode, newId) };
}

export async function changesBetween(git: Git, from: string, to: string): Promise<Map<string, EntryChange>> {
  const flags = ["-r", "-z", "--raw", "--no-renames", "--ignore-submodules=none"];
  const fields = from === to ? [] : await git.fields(["diff-tree", ...flags, from, to, "--"], { isRepeatable: true });
  const changes = new Map<string, EntryChange>();
  for (let at = 0; at < fields.length; at += 2) changes.set(fields[at + 1], entryChangeOf(fields[at]));
  return changes;
}

export const idList = (ids: Iterable<string>): Buffer =>
  Buffer.from(Array.from(new Set(ids), (id) => `${id}\n`).join(""));

function parseHeader(header: string): [string, number] {
  const [id, , size] = header.split(" ");
  if (size === undefined) throw new GitFailure(`object ${id} is missing from the repository`);
  return [id, Number(size)];
}

/** Those of some blobs that are at hand, and the list of the rest. */
function cachedAmong({ objectCache }: Git, ids: Iterable<string>): [Map<string, Buffer>, Buffer] {
  const [known, rest] = [new Map<string, Buffer>(), [] as string[]];
  for (const id of ids) {
    const blob = objectCache?.get(id);
    if (blob) known.set(id, blob);
    else rest.push(id);
  }
  return [known, idList(rest)];
}

export async function readSizes(git: Git, ids: Iterable<string>): Promise<Map<string, number>> {
  const [known, input] = cachedAmong(git, ids);
  const rows = await git.line(["cat-file", "--batch-check", "--buffer"], { input });
  const sizes = new Map(rows === "" ? [] : rows.split("\n").map(parseHeader));
  for (const [id, { length }] of known) sizes.set(id, length);
  return sizes;
}

export async function readBlobs(git: Git, ids: Iterable<string>): Promise<Map<string, Buffer>> {
  const [blobs, input] = cachedAmong(git, ids);
  const { bytes } = await git.call(["cat-file", "--batch", "--buffer"], { input });
  for (let at = 0; at < bytes.length; ) {
    const start = bytes.indexOf("\n", at) + 1;
    const [id, size] = parseHeader(bytes.toString("latin1", at, start - 1));
    blobs.set(id, bytes.subarray(start, start + size));
    git.objectCache?.add(id, bytes.subarray(start, start + size));
    at = start + size + 1;
  }
  return blobs;
}

/** Commits are made on this name, which is forgotten again before anything is written under it. */
const SCRATCH_REF = "refs/kinetic/scratch";

/** A batch of objects for `git fast-import`, which needs no identity, no index and no temporary files. */
export class ObjectBatch {
  private readonly parts: Uint8Array[] = [];
  private readonly marks: string[] = [];

  /** Each method returns a mark, which stands for the object's id until `write`. */
  blob(bytes: Uint8Array): string {
    const mark = this.nextMark();
    this.push(`blob\nmark ${mark}\ndata ${bytes.length}\n`);
    this.parts.push(bytes);
    this.push(`\nget-mark ${mark}\n`);
    return mark;
  }

  commit(tree: string, ...parents: string[]): string {
    const mark = this.nextMark();
    this.beginCommit(`mark ${mark}\n`, tree, mark, parents);
    this.push(`\nget-mark ${mark}\n`);
    return mark;
  }

  /** `tree` with some paths set, or removed. */
  tree(tree: string, entries: ReadonlyMap<string, TreeEntry | undefined>): string {
    this.beginCommit("", tree, "", []);
    for (const [path, entry] of entries)
      this.push(entry ? `M ${entry.mode} ${entry.id} ${alwaysQuoted(path)}\n` : `D ${alwaysQuoted(path)}\n`);
    this.push('ls ""\n\n');
    return this.nextMark();
  }

  /** Gives the id for a mark, and an id for itself. */
  async write(git: Git): Promise<(markOrId: string) => string> {
    this.push(`reset ${SCRATCH_REF}\n\n`);
    // Git writes the objects of a merge at this level too, as loose ones.
    const config = ["core.ignoreCase=false", "pack.compression=1"];
    // In a pre-receive hook this forbids even the empty update of refs with which fast-import ends.
    const options = { input: Buffer.concat(this.parts), config, without: "GIT_QUARANTINE_PATH" };
    const answers = (await git.line(["fast-import", "--quiet", "--depth=0"], options)).split("\n");
    const ids = new Map(this.marks.map((mark, at) => [mark, /[0-9a-f]{40,}/.exec(answers[at])?.[0]]));
    return (markOrId) => ids.get(markOrId) ?? markOrId;
  }

  private beginCommit(header: string, tree: string, message: string, parents: readonly string[]): void {
    this.push(
      `reset ${SCRATCH_REF}\n\ncommit ${SCRATCH_REF}\n${header}committer kinetic-merge <> 0 +0000\ndata ${message.length}\n${message}\n`,
    );
    this.push(
      `${parents.map((parent, at) => `${at === 0 ? "from" : "merge"} ${parent}\n`).join("")}M 040000 ${tree} ""\n`,
    );
  }

  private nextMark(): string {
    this.marks.push(`:${this.marks.length + 1}`);
    return `:${this.marks.length}`;
  }

  private push(text: string): void {
    this.parts.push(encodeName(text));
  }
}

/** Commits of three trees whose merge base is the one given, since `git merge-tree` finds its own. */
export async function graftOnBase(git: Git, trees: Sides<string>): Promise<Sides<string>> {
  const batch = new ObjectBatch();
  const base = batch.commit(trees.base);
  const [ours, theirs] = [batch.commit(trees.ours, base), batch.commit(trees.theirs, base)];
  const idOf = await batch.write(git);
  return { base: idOf(base), ours: idOf(ours), theirs: idOf(theirs) };
}

export async function commitOf(git: Git, tree: string, ...parents: string[]): Promise<string> {
  const batch = new ObjectBatch();
  const mark = batch.commit(tree, ...parents);
  return (await batch.write(git))(mark);
}

/** Maps the path of each regular file of a commit or a tree to its blob. */
export async function regularFilesIn(git: Git, commit: string): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  for (const row of await git.fields(["ls-tree", "-r", "-z", "--full-tree", commit], { isRepeatable: true })) {
    const tab = row.indexOf("\t");
    if (row.startsWith("100")) files.set(row.slice(tab + 1), row.slice(row.lastIndexOf(" ", tab) + 1, tab));
  }
  return files;
}
