/** Reads, in batches, what the names stage asks about the files that neither side changed. */

import type { Reading } from "../../names/project/project.js";
import { NOT_YET_READ, UNREADABLE, type UnchangedFiles } from "../../names/project/project.js";
import { languageOf } from "../../syntax/detection.js";
import { MAX_PARSED_CHARACTERS } from "../../syntax/tree.js";
import { decodeName, encodeName } from "../../text/byte-names.js";
import { decode } from "../../text/encoding.js";
import type { Config } from "../config.js";
import { readBlobs, regularFilesIn } from "../objects.js";
import { hiddenPaths } from "../repository.js";
import type { Git } from "../run.js";
import { fetchMissing, isPartialClone, missingAmong } from "./partial-clone.js";

/** A partial clone is there to spare such downloads, so a question that needs more files than this is left open. */
const MAX_FILES_FETCHED = 200;

export class UnchangedFilesInGit implements UnchangedFiles {
  /** The files that were needed, and could not be had. */
  readonly unreadable = new Set<string>();
  private ids: Map<string, string> | undefined;
  private listed: ReadonlySet<string> | undefined;
  private readonly texts = new Map<string, string | undefined>();
  private readonly holders = new Map<string, Set<string>>();
  private readonly wanted = { paths: new Set<string>(), words: new Set<string>() };

  /** `commit` is either side, and `changed` are the paths that the engine has. */
  constructor(
    private readonly git: Git,
    private readonly commit: string,
    private readonly changed: ReadonlySet<string>,
    private readonly config: Config,
  ) {}

  paths(): ReadonlySet<string> {
    if (this.listed) return this.listed;
    throw NOT_YET_READ;
  }

  textOf(path: string): string | undefined {
    if (this.changed.has(path) || this.texts.has(path) || this.listed?.has(path) === false) return this.texts.get(path);
    if (this.unreadable.has(path)) throw UNREADABLE;
    this.wanted.paths.add(path);
    throw NOT_YET_READ;
  }

  mentioning(word: string): readonly string[] {
    const holders = this.holders.get(word);
    if (holders) return [...holders];
    this.wanted.words.add(word);
    throw NOT_YET_READ;
  }

  /** Runs the engine to its end, and reads what it asks for whenever it pauses. */
  async feed<T>(engine: Reading<T>, runStep = <Step>(step: () => Step): Step => step()): Promise<T> {
    let step = runStep(() => engine.next());
    for (; !step.done; step = runStep(() => engine.next())) await this.readWanted();
    return step.value;
  }

  private async readWanted(): Promise<void> {
    const { paths, words } = this.wanted;
    await Promise.all([this.list(), this.search([...words])]);
    const ids = new Map([...paths].map((path) => [path, this.ids?.get(path)]));
    const present = [...ids.values()].flatMap((id) => id ?? []);
    const missing = await missingAmong(this.git, this.config, present);
    const refused =
      missing.size > MAX_FILES_FETCHED ? missing : await fetchMissing(this.git, this.config, [...missing]);
    const blobs = await readBlobs(
      this.git,
      present.filter((id) => !refused.has(id)),
    );
    for (const [path, id] of ids) {
      const bytes = blobs.get(id ?? "");
      if (refused.has(id ?? "")) this.unreadable.add(path);
      else this.texts.set(path, bytes && bytes.length <= MAX_PARSED_CHARACTERS ? decode(bytes)?.text : undefined);
    }
    paths.clear();
    words.clear();
  }

  private async list(): Promise<void> {
    if (this.ids) return;
    this.ids = await regularFilesIn(this.git, this.commit);
    for (const path of this.changed) this.ids.delete(path);
    this.listed = new Set(this.ids.keys());
  }

  private async search(words: readonly string[]): Promise<void> {
    // In a partial clone, searching a commit would fetch every file that is not checked out, one by one.
    const where = isPartialClone(this.config) ? [] : [this.commit];
    const unsearched = where.length === 0 && words.length > 0 ? await hiddenPaths(this.git) : [];
    const isCode = (path: string): boolean => !!languageOf(path)?.names && !this.changed.has(path);
    for (const word of words) this.holders.set(word, new Set(unsearched.filter(isCode)));
    const flags = [
      "-I",
      "-o",
      "-z",
      "-w",
      "-F",
      "--full-name",
      "--no-color",
      "--no-line-number",
      "--no-column",
      "--no-recurse-submodules",
    ];
    const input = encodeName(words.map((word) => `${word}\n`).join(""));
    const { bytes } = await this.git.call(["grep", ...flags, "-f", "-", ...where, "--"], { input, allow: [1] });
    for (const [, name, word] of decodeName(bytes).matchAll(/([^\0]*)\0(.*)\n/g)) {
      const path = name.slice(where.length > 0 ? this.commit.length + 1 : 0);
      if (isCode(path)) this.holders.get(word)?.add(path);
    }
  }
}
