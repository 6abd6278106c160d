/** A merge as one side, the writer, sees it: its own version, the other side's, and the result with its conflicts resolved its way. */
import { Revision } from "../diff/revision.js";
import { conflictTest } from "../merge/chunk-edits.js";
import type { Declaration, Import, Use } from "../syntax/bindings.js";

import { wordSimilarity } from "../syntax/plain/words.js";
import { lazy, memoized } from "../text/collections.js";
import { Lines } from "../text/lines.js";
import { otherSide, type Pair, type Side } from "../text/sides.js";
import { firstIndex, overlap, type Span } from "../text/span.js";
import { touchesDeclaration } from "./changed-declarations.js";
import { Counterparts } from "./counterparts.js";
import { droppedImports } from "./doubts.js";
import type { Verdict } from "./finding.js";
import { lineAround, mentions } from "./mentions.js";
import { type CarriedEdit, type CodeFile, linesIn, type MergedCode } from "./merged-code.js";
import { Resolver } from "./resolver.js";
import type { Substitutions } from "./substitutions.js";
import type { Code, View } from "./view.js";

/** A carried line that shares fewer of its words with a written one is not that line. */
const MIN_LINE_SIMILARITY = 0.4;

/** A name that more changed files declare is too common for its spelling to say anything. */
const MAX_DECLARING_FILES = 100;

/** Something in the result, as the writer wrote it. */
export interface Origin<T> {
  readonly file: CodeFile;
  readonly code: Code;
  readonly item: T;
  /** It followed a move. */
  readonly isCarried: boolean;
}

export interface Merge {
  readonly merged: MergedCode;
  readonly carried: readonly CarriedEdit[];
  readonly resolvers: Pair<Resolver>;
  readonly substitutions: Pair<Substitutions>;
  /** The files that a side changed and whose base has a word. */
  readonly holders: Pair<(word: string) => readonly CodeFile[]>;
  readonly labels: Pair<string>;
  readonly viewOf: (texts: ReadonlyMap<string, string>) => View;
}

export class Perspective {
  readonly other: Side;
  readonly files: readonly CodeFile[];
  readonly own: Resolver;
  readonly others: Resolver;
  readonly result: Resolver;
  readonly counterparts: Counterparts;
  /** The other side's name, for messages. */
  readonly label: string;

  /** The paths in the result of the files that the other side changed. */
  readonly changedByOther = lazy(() =>
    this.files.flatMap((file) =>
      file.exists[this.other] &&
      (linesIn(file, this.other).text !== linesIn(file, "base").text || file.path !== file.paths.base)
        ? file.path
        : [],
    ),
  );

  private readonly byWritersPath = lazy(() => new Map(this.files.map((file) => [file.paths[this.writer], file])));
  private readonly byPath = lazy(() => new Map(this.files.map((file) => [file.path, file])));

  readonly towardsResult = memoized(
    (file: CodeFile) =>
      new Revision(linesIn(file, this.writer), new Lines(this.result.view.changed.get(file.path) ?? "")),
  );

  /** The files from which the other side removed a line that may declare a name. */
  readonly filesTouchingDeclaration = memoized((isKeyword: boolean) =>
    memoized((name: string): CodeFile[] =>
      this.merge.holders[this.other](name)
        .filter(
          (file) =>
            file.exists[this.writer] && touchesDeclaration(file.path, file.revisions[this.other], name, isKeyword),
        )
        .slice(0, MAX_DECLARING_FILES),
    ),
  );

  /** The verdicts that needed nothing more to be read. */
  readonly verdicts = new Map<Use | Import, Verdict | undefined>();

  readonly isInConflict = memoized((file: CodeFile) =>
    conflictTest(this.merge.merged.chunksOf(file) ?? [], this.writer),
  );

  constructor(
    readonly merge: Merge,
    readonly writer: Side,
  ) {
    this.other = otherSide(writer);
    this.files = merge.merged.files;
    this.own = merge.resolvers[writer];
    this.others = merge.resolvers[this.other];
    this.result = new Resolver(merge.viewOf(merge.merged.texts(writer)));
    this.counterparts = new Counterparts(this);
    this.label = merge.labels[this.other];
  }

  fileOfWriters(path: string): CodeFile | undefined {
    return this.byWritersPath().get(path);
  }

  fileAt(path: string): CodeFile | undefined {
    return this.byPath().get(path);
  }

  codeIn(file: CodeFile | undefined, side: Side): Code | undefined {
    return file?.exists[side] ? this.merge.resolvers[side].view.code(file.paths[side]) : undefined;
  }

  /** Whether a place in the result is on a line that the other side does not have. */
  isWritersIn(code: Code, { start }: Span): boolean {
    const file = this.fileAt(code.path);
    const revision = file && this.merge.merged.revisionTo(file, this.other, code.text);
    return revision?.isChanged(revision.base.lineAt(start)) ?? false;
  }

  /** Whether a place in the writer's version is on a line that it wrote. */
  isWritten(code: Code, { start }: Span): boolean {
    const revision = this.fileOfWriters(code.path)?.revisions[this.writer];
    const line = revision?.side.lineAt(start) ?? 0;
    const own = { start: line, end: line + 1 };
    return revision?.changesBringing(own).some((change) => !change.layoutOnly && overlap(change.side, own)) ?? false;
  }

  /** Whether the writer added a declaration. */
  isAdded(code: Code, declaration: Declaration): boolean {
    const file = this.fileOfWriters(code.path);
    return (
      file !== undefined &&
      this.isWritten(code, declaration.sites[0]) &&
      !mentions(linesIn(file, "base").text, declaration.name)
    );
  }

  /** The files whose edits may stand in a file of the result. */
  sourcesOf(file: CodeFile): CodeFile[] {
    return [
      ...new Set([
        file,
        ...this.merge.carried.flatMap(({ mover, from, to }) => (mover === this.other && to === file ? from : [])),
      ]),
    ];
  }

  /** Whether the writer changed what its old uses of a name mean, so that they count as new. */
  isRebound(file: CodeFile, name: string): boolean {
    return this.sourcesOf(file).some(({ revisions }) => droppedImports(revisions[this.writer]).includes(name));
  }

  /** The use that stands at the same place in the writer's version of the same file. */
  useInPlace(file: CodeFile, code: Code, use: Use): Origin<Use> | undefined {
    const own = this.codeIn(file, this.writer);
    const offset = own && this.merge.merged.revisionTo(file, this.writer, code.text).offsetOf(use.start);
    if (!own || offset === undefined) return undefined;
    const { uses } = own.bindings;
    const first = firstIndex(uses.length, (at) => uses[at].start >= offset);
    const item = uses
      .slice(first, first + 2)
      .find(({ start, name, role }) => start === offset && name === use.name && role === use.role);
    return item && { file, code: own, item, isCarried: false };
  }

  originOfUse(file: CodeFile, code: Code, use: Use): Origin<Use> | undefined {
    const inPlace = this.useInPlace(file, code, use);
    const line = lineAround(code.text, use.start);
    const likeness = ({ code: own, item }: Origin<Use>): number =>
      wordSimilarity(line, lineAround(own.text, item.start));
    const isNew = ({ code: own, item }: Origin<Use>): boolean =>
      this.isWritten(own, item) || this.isRebound(file, use.name);
    if (inPlace && isNew(inPlace) && likeness(inPlace) >= MIN_LINE_SIMILARITY) return inPlace;
    const place = (text: string, at: number): number =>
      text.slice(text.lastIndexOf("\n", at) + 1, at).split(use.name).length;
    const score = (origin: Origin<Use>): number =>
      likeness(origin) + Number(place(origin.code.text, origin.item.start) === place(code.text, use.start)) / 100;
    const [best] = this.inSources(file, use.name, ({ bindings }) =>
      bindings.uses.filter(({ name, role }) => name === use.name && role === use.role),
    )
      .filter((origin) => isNew(origin) && likeness(origin) >= MIN_LINE_SIMILARITY)
      .sort((a, b) => score(b) - score(a));
    return best;
  }

  originOfImport(file: CodeFile, item: Import): Origin<Import> | undefined {
    const isNamesake = ({ name, local }: Import): boolean => name === item.name && local === item.local;
    // An item of a list is new also where only the name of its module is.
    const isNew = ({ code, item: own }: Origin<Import>): boolean =>
      this.isWritten(code, own) || this.isWritten(code, own.moduleSpan);
    const origins = this.inSources(file, item.name === "default" ? "" : (item.name ?? ""), ({ bindings }) =>
      bindings.imports.filter(isNamesake),
    );
    const equal = origins.filter((origin) => origin.item.module === item.module);
    // The writer may have added it to a list whose module the other side changed.
    const mayBeRedirected = equal.length === 0 && item.isListed;
    return (mayBeRedirected ? origins.filter((origin) => origin.file === file) : equal).find(isNew);
  }

  private inSources<T>(file: CodeFile, text: string, pick: (code: Code) => T[]): Origin<T>[] {
    return this.sourcesOf(file).flatMap((source) => {
      const code = linesIn(source, this.writer).text.includes(text) ? this.codeIn(source, this.writer) : undefined;
      return code ? pick(code).map((item) => ({ file: source, code, item, isCarried: true })) : [];
    });
  }
}
