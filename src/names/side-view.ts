/** A merge as one side, the writer, sees it: its own version, the other side's, and the result with its conflicts resolved its way. */

import { isConflict } from "../merge/chunks.js";
import type { MergedFile } from "../merge/merged-file.js";
import type { Provenance } from "../propagate/provenance.js";
import type { Documents } from "../syntax/documents.js";
import { lazy, memoized, memoizedWeakly, once } from "../text/collections.js";
import { otherSide, type Pair, pairOf, type Side, sidesOf, VERSIONS, type Version } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { overlap } from "../text/span.js";
import { wordFinder } from "../text/word-index.js";
import { type CodeFile, familyOf, SideChanges } from "./delta/changes.js";
import { type Code, codeOf, Project, ProjectIndex, UNREADABLE, type UnchangedFiles } from "./project/project.js";
import { Resolver } from "./resolve/resolver.js";
import type { Results } from "./results.js";

const textIn = ({ diffs, exists }: CodeFile, version: Version): string | undefined =>
  exists[version] ? (version === "base" ? diffs.ours.base : diffs[version].side).text : undefined;

/** What stays true however the result is repaired. */
export class Merge {
  readonly index: ProjectIndex;
  readonly changes: Pair<SideChanges>;
  readonly resolvers: Pair<Resolver>;
  readonly byPath: Record<Version | "result", Map<string, CodeFile>>;
  private readonly views = memoizedWeakly((_: Results) => new Map<string, SideView>());
  private readonly baseCode = memoized((file: CodeFile) =>
    codeOf(this.documents, file.paths.base, textIn(file, "base")),
  );

  constructor(
    readonly files: readonly CodeFile[],
    readonly provenance: Provenance,

    readonly documents: Documents,
    unchanged: UnchangedFiles,
    /** Git's own merge has a conflict. */
    readonly stopsGit: boolean,
  ) {
    const pathsOf = (file: CodeFile): string[] => [...new Set([file.path, ...Object.values(file.paths)])];
    const filesWith = wordFinder(
      files.filter((file) => familyOf(file)),
      (file) => [...new Set(VERSIONS.map((version) => textIn(file, version) ?? ""))],
    );
    // Only a move, or a repair after one, brings a file a word that none of its versions has.
    const changedWith = (word: string): string[] =>
      [
        ...new Set(
          filesWith(word).flatMap((file) => [file, ...provenance.destinationsOf(file.index).map((at) => files[at])]),
        ),
      ].flatMap(pathsOf);
    this.index = new ProjectIndex(unchanged, new Set(files.flatMap(pathsOf)), changedWith, documents);
    this.changes = pairOf((side) => new SideChanges(side, filesWith));
    this.byPath = {
      ...sidesOf(
        (version) => new Map(files.flatMap((file) => (file.exists[version] ? [[file.paths[version], file]] : []))),
      ),
      result: new Map(files.map((file) => [file.path, file])),
    };
    this.resolvers = pairOf((side) => {
      const textAt = (path: string): string | undefined => {
        const file = this.byPath[side].get(path);
        return file && textIn(file, side);
      };
      return new Resolver(new Project(this.index, textAt));
    });
  }

  /** One view, with all that it has looked up, serves all who ask about the same results. */
  viewOf(results: Results, writer: Side, reader = writer): SideView {
    return once(this.views(results), `${writer} ${reader}`, () => new SideView(this, results, writer, reader));
  }

  codeIn(file: CodeFile | undefined, version: Version): Code | undefined {
    if (!file?.exists[version]) return undefined;
    return version === "base" ? this.baseCode(file) : this.resolvers[version].project.sourceOf(file.paths[version]);
  }
}

/** Where a word of the writer's version, or what replaced it, begins in the result. */
export interface ResultPosition {
  readonly file: CodeFile;
  readonly code: Code;
  readonly start: number;
  /** It followed a move. */
  readonly isCarried: boolean;
}

export class SideView {
  readonly other: Side;
  readonly own: Resolver;
  readonly others: Resolver;
  readonly result: Resolver;

  /** The result is read with `reader`'s half of each conflict. */
  constructor(
    readonly merge: Merge,
    private readonly results: Results,
    readonly writer: Side,
    readonly reader = writer,
  ) {
    this.other = otherSide(writer);
    this.own = merge.resolvers[writer];
    this.others = merge.resolvers[this.other];

    const textAt = (path: string): string | undefined => {
      const file = merge.byPath.result.get(path);
      if (file?.isUnreadable) throw UNREADABLE;
      return !file || file.isDissolved ? undefined : this.mergedOf(file)?.result(reader).text;
    };
    this.result = new Resolver(new Project(merge.index, textAt));
  }

  /** The same with the other half of each conflict, if there is any. */
  readonly withOtherHalves = lazy((): SideView | undefined =>
    this.merge.files.some((file) => !file.isDissolved && this.mergedOf(file)?.hasConflicts)
      ? this.merge.viewOf(this.results, this.writer, otherSide(this.reader))
      : undefined,
  );

  /** Undefined when the file is gone. */
  mergedOf(file: CodeFile | undefined): MergedFile | undefined {
    return file && this.results[file.index];
  }

  fileOf({ path }: Code): CodeFile | undefined {
    return this.merge.byPath[this.writer].get(path);
  }

  /** Whether a place in the writer's version is on a line that it wrote. */
  isWritten(code: Code, { start }: Span): boolean {
    return this.fileOf(code)?.diffs[this.writer].wrote(start) ?? false;
  }

  /** Whether the other side kept some lines of the writer's version as they are, in a file that only it changed. */
  isUntouched(code: Code, span: Span): boolean {
    const file = this.fileOf(code);
    if (!file) return true;
    const diff = file.diffs[this.other];
    const isKept = (): boolean =>
      diff.changesTouching(diff.base.linesOf(span)).every((change) => !overlap(change.base, diff.base.linesOf(span)));
    return (
      code.text === diff.base.text &&
      file.paths[this.other] === code.path &&
      file.exists[this.other] &&
      !code.document.isWorthReading(() => !isKept())
    );
  }

  placesOf(code: Code, word: Span): ResultPosition[] {
    const from = this.fileOf(code);
    return (from ? this.positionsOf(from, word) : []).flatMap((position) => {
      const merged = this.result.project.sourceOf(position.file.path);
      return merged ? { ...position, code: merged } : [];
    });
  }

  positionsOf(from: CodeFile, word: Span): Omit<ResultPosition, "code">[] {
    const { merge, writer } = this;
    return merge.provenance
      .positionsOf(from.index, writer, word)
      .flatMap(({ file: index, side, start: at, migration }) => {
        const file = merge.files[index];
        const start = this.mergedOf(file)?.startOf(side, { start: at, end: at + word.end - word.start }, this.reader);
        return start === undefined ? [] : { file, start, isCarried: migration !== undefined };
      });
  }

  /** How the lines at a place in the result came to be. */
  stateAt(file: CodeFile, span: Span): "in conflict" | "combined" | "as written" {
    const chunks = this.mergedOf(file)?.chunksIn(span, this.reader) ?? [];
    if (chunks.some(isConflict)) return "in conflict";
    return chunks.some((chunk) => !isConflict(chunk) && chunk.isCombined) ? "combined" : "as written";
  }
}
