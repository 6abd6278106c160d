/** Decides, with little or no parsing, which of one side's new words the other side may have given another meaning. */
import type { Revision } from "../diff/revision.js";
import { languageOf, lineStatesOf } from "../syntax/languages.js";
import { fileNameOf, folderOf } from "../syntax/modules/rules.js";
import type { Outlines } from "../syntax/outline.js";
import {
  importNamedOn,
  isInImport,
  keywordsOn,
  type LikelyDeclaration,
  likelyDeclarations,
  linesLikeWildcards,
  mayDeclare,
  namesOn,
  plainNamesOn,
  withoutLocalLines,
} from "../syntax/plain/declarations.js";
import { INERT } from "../syntax/plain/long-literals.js";
import { isImport } from "../syntax/plain/shapes.js";
import { wordsOf } from "../syntax/plain/words.js";
import { appendTo, memoized, memoizedWeakly } from "../text/collections.js";
import type { Lines } from "../text/lines.js";
import { otherSide, type Side } from "../text/sides.js";
import { positionsIn, type Span, touch } from "../text/span.js";
import { changesDeclaration } from "./changed-declarations.js";
import { countMentions, lineNumbersMentioning, mentions } from "./mentions.js";
import type { CarriedEdit, CodeFile } from "./merged-code.js";
import { familyOf, likelyDeclarationsIn } from "./view.js";

/** Where a name's declaration may have changed in more files, it is quicker to look its uses up than to parse them all. */
const MAX_FILES_CONFIRMED = 3;

/** In a set of doubtful words, this stands for all of them. */
export const EVERY_WORD = "*";

/** The lines that a side removed or wrote, bar those that it only moved within the file. */
function changedLines(revision: Revision, version: "base" | "side"): { line: number; place: Span }[] {
  const lines = revision[version];
  const opposite = revision.changedKeys(version === "base" ? "side" : "base");
  return revision
    .changes()
    .flatMap((change) =>
      change.layoutOnly
        ? []
        : positionsIn(change[version]).flatMap((line) =>
            lines.isBlank(line) || (opposite.has(lines.keys[line]) && version === "side")
              ? []
              : { line, place: change.base },
          ),
    );
}

/** The names that a side stopped importing inside a block, and still uses. Its old uses of them have a new meaning. */
export const droppedImports = memoizedWeakly((revision: Revision): string[] =>
  changedLines(revision, "base").flatMap(({ line }) =>
    revision.base.depth(line) > 0 && isImport(revision.base.content(line))
      ? namesOn(revision.base.content(line)).filter((name) => mentions(revision.side.text, name))
      : [],
  ),
);

const stemOf = (path: string): string =>
  fileNameOf(/^(?:index|__init__|mod|lib)\./.test(fileNameOf(path)) ? folderOf(path) : path).split(".")[0];

const overlapsOrEnters = (lines: Span, place: Span): boolean => place.start < lines.end && lines.start < place.end;

class Doubts {
  /** For each file, the words on the lines that the writer wrote, with the places in the base at which it did. */
  private readonly written = new Map<CodeFile, Map<string, Span[]>>();
  private readonly writersOf = new Map<string, CodeFile[]>();
  /** Those words that may be keyword arguments. */
  private readonly keywords = new Set<string>();
  readonly words = new Map<CodeFile, Set<string>>();
  private readonly other: Side;

  constructor(
    files: readonly CodeFile[],
    private readonly writer: Side,
    private readonly outlines: Outlines,
  ) {
    this.other = otherSide(writer);
    const isChangedBy =
      (side: Side) =>
      ({ revisions, paths }: CodeFile): boolean =>
        revisions[side].side.text !== revisions[side].base.text || paths[side] !== paths.base;
    const families = [writer, this.other].map(
      (side) => new Set(files.filter(isChangedBy(side)).map(({ path }) => familyOf(path))),
    );
    const shared = files.filter(({ path }) => familyOf(path) && families.every((own) => own.has(familyOf(path))));
    for (const file of shared.filter(isChangedBy(writer))) this.readWritten(file);
    const suspects = new Map<string, CodeFile[]>();
    for (const file of this.written.size > 0 ? shared.filter(isChangedBy(this.other)) : [])
      this.readChanged(file, suspects);
    for (const [word, holders] of suspects) {
      const users = (this.writersOf.get(word) ?? []).filter(
        (user) =>
          !this.words.get(user)?.has(word) && holders.some(({ path }) => familyOf(path) === familyOf(user.path)),
      );
      if (
        users.length > 0 &&
        (holders.length > MAX_FILES_CONFIRMED || holders.some((file) => this.changedDeclaration(file, word)))
      )
        for (const user of users) this.doubt(user, word);
    }
    for (const file of this.written.keys())
      if (folderOf(file.path) !== folderOf(file.paths[writer])) this.doubt(file, EVERY_WORD);
  }

  doubt(file: CodeFile, word: string): void {
    this.words.set(file, (this.words.get(file) ?? new Set<string>()).add(word));
  }

  private readWritten(file: CodeFile): void {
    const revision = file.revisions[this.writer];
    const places = new Map<string, Span[]>();
    const states = lineStatesOf(file.path, revision.side);
    const hasKeywords = languageOf(file.path)?.names?.keywordArguments;
    for (const change of revision.changes().filter(({ layoutOnly }) => !layoutOnly))
      for (let line = change.side.start; line < change.side.end; line++) {
        const content = states[line] === INERT ? "" : revision.side.content(line);
        for (const word of namesOn(content))
          if (places.get(word)?.at(-1) !== change.base) appendTo(places, word, change.base);
        for (const word of hasKeywords && /[=:]/.test(content) ? keywordsOn(content) : []) this.keywords.add(word);
      }
    for (const name of droppedImports(revision)) appendTo(places, name, { start: 0, end: revision.base.count });
    if (places.size > 0) this.written.set(file, places);
    for (const word of places.keys()) appendTo(this.writersOf, word, file);
  }

  private readChanged(file: CodeFile, suspects: Map<string, CodeFile[]>): void {
    const revision = file.revisions[this.other];
    const own = this.written.get(file);
    const path = file.paths.base;
    const likelyOn = (
      version: "base" | "side",
      line: number,
      isWanted: (word: string) => boolean,
    ): LikelyDeclaration[] => {
      const lines = revision[version];
      const isLikely = mayDeclare(lines, line, isWanted) || (own && isInImport(lines, line));
      return isLikely ? likelyDeclarationsIn(path, lines, line) : [];
    };
    const isLeft = !file.exists[this.other] || file.paths[this.other] !== path;
    if (isLeft && file.exists.base)
      for (const word of [...wordsOf(stemOf(path)), ...wordsOf(fileNameOf(folderOf(path)))])
        for (const user of this.writersOf.get(word) ?? [])
          if (this.importsBy(user).has(word) || word === stemOf(path)) this.doubt(user, word);
    const lost = isLeft
      ? positionsIn({ start: 0, end: revision.base.count })
      : changedLines(revision, "base").map(({ line }) => line);
    const dropsImports = droppedImports(file.revisions[this.writer]).length > 0;
    // What a function declares matters only to the writer's lines in that function.
    const isWrittenIn = (lines: Span): boolean => file.revisions[this.writer].changesTouching(lines).length > 0;
    for (const line of withoutLocalLines(
      revision.base,
      lost,
      (lines) => own !== undefined && (isWrittenIn(lines) || dropsImports),
    ))
      for (const { name, isImport, within, isParameter } of likelyOn("base", line, (word) =>
        this.writersOf.has(word),
      )) {
        if (
          name === EVERY_WORD
            ? own && !revision.side.text.includes(revision.base.content(line))
            : own?.get(name)?.some((place) => !within || touch(place, within))
        ) {
          if (!isImport || !revision.side.text.includes(revision.base.line(line))) this.doubt(file, name);
        }
        if ((within && !(isParameter && this.keywords.has(name))) || !this.writersOf.has(name)) continue;
        if (!isImport && suspects.get(name)?.at(-1) !== file) appendTo(suspects, name, file);
        // Another file may have had the name through this one.
        else if (isImport && !languageOf(path)?.names?.modules?.isIn && !mentions(revision.side.text, name))
          for (const user of this.writersOf.get(name) ?? [])
            if (user !== file && mentions(user.revisions[this.writer].side.text, stemOf(path))) this.doubt(user, name);
      }
    if (own) for (const word of this.addedToChangedImports(file, lost)) this.doubt(file, word);
    // A new declaration may capture a use.
    for (const { line } of own ? changedLines(revision, "side") : [])
      for (const { name, within } of likelyOn("side", line, (word) => own?.has(word) ?? false)) {
        const isNear = (place: Span): boolean => !within || touch(revision.linesFor(place), within);
        if (own?.get(name)?.some(isNear) && (within || !mentions(revision.base.text, name))) this.doubt(file, name);
      }
  }

  /** The writer's words in those import statements whose module the other side may have changed. */
  private addedToChangedImports(file: CodeFile, lost: readonly number[]): string[] {
    const { base } = file.revisions[this.other];
    const statements = lost.flatMap((line) => importNamedOn(base, line) ?? []);
    const written = statements.length > 0 ? [...(this.written.get(file) ?? [])] : [];
    return written.flatMap(([word, places]) =>
      this.importsBy(file).has(word) &&
      places.some((place) => statements.some((lines) => overlapsOrEnters(lines, place)))
        ? word
        : [],
    );
  }

  private readonly importsBy = memoized((file: CodeFile): Set<string> => {
    const { side } = file.revisions[this.writer];
    return new Set(
      changedLines(file.revisions[this.writer], "side").flatMap(({ line }) =>
        isInImport(side, line) ? wordsOf(side.content(line)) : [],
      ),
    );
  });

  /** Whether the other side took away, or changed the parameters of, something of this name that other files can see. */
  private changedDeclaration(file: CodeFile, word: string): boolean {
    const { base, side } = file.revisions[this.other];
    return (
      file.paths[this.other] !== file.paths.base ||
      changesDeclaration(this.outlines, file.path, base.text, side.text, word, this.keywords.has(word))
    );
  }
}

const declaresAtTop = (lines: Lines, name: string, among: readonly number[]): boolean =>
  among.some(
    (line) =>
      (lines.depth(line) === 0 || isInImport(lines, line)) &&
      likelyDeclarations(lines, line).some((own) => own.name === name),
  );

const hasTopLevel = (lines: Lines, name: string): boolean =>
  declaresAtTop(lines, name, lineNumbersMentioning(lines, name));

const hasWildcardImport = memoizedWeakly((lines: Lines): boolean =>
  declaresAtTop(lines, EVERY_WORD, linesLikeWildcards(lines)),
);

/** The names that an edit brings to a section, where its old surroundings may have been what gave them a meaning. */
function carriedDoubts({ from, to, mover, texts }: CarriedEdit): string[] {
  const namesIn = (text: string): string[] => text.split("\n").flatMap((line) => plainNamesOn(line.trim()));
  const [old, there] = [new Set(texts.base.split("\n")), new Set(namesIn(texts.moved))];
  const written = new Set(
    namesIn(
      texts.edited
        .split("\n")
        .filter((line) => !old.has(line))
        .join("\n"),
    ),
  );
  const source = from.revisions[otherSide(mover)].side;
  const leavesPackage = folderOf(from.paths.base) !== folderOf(to.path) && languageOf(to.path)?.names?.modules?.isIn;
  return [...written].filter((name) =>
    there.has(name)
      ? from !== to && hasTopLevel(source, name) && !hasTopLevel(to.revisions[mover].side, name)
      : leavesPackage ||
        hasWildcardImport(source) ||
        countMentions(source.text, name) > countMentions(texts.edited, name),
  );
}

/** For each file of the result, the words whose new uses by `writer` are to be looked up. */
export function doubtsAbout(
  writer: Side,
  files: readonly CodeFile[],
  carried: readonly CarriedEdit[],
  outlines: Outlines,
): Map<CodeFile, Set<string>> {
  const doubts = new Doubts(files, writer, outlines);
  for (const edit of carried.filter(({ mover, to }) => mover !== writer && familyOf(to.path))) {
    // Within its own file, all that moved with the section seems lost.
    const inherited = [...(doubts.words.get(edit.from) ?? [])].filter(
      (word) => mentions(edit.texts.edited, word) && !mentions(edit.texts.moved, word),
    );
    for (const word of [...carriedDoubts(edit), ...inherited, ...droppedImports(edit.from.revisions[writer])])
      doubts.doubt(edit.to, word);
  }
  return doubts.words;
}
