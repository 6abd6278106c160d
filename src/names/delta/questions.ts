/**
 * Picks the uses and imports of one side, the writer, that the other side may have given another meaning:
 * those that followed a move, and those of a name whose declaration the other side touched.
 */

import type { TextDiff } from "../../diff/text-diff.js";
import { type Declaration, type Import, isLocal, type Use } from "../../syntax/bindings.js";
import { folderOf } from "../../syntax/modules/rules.js";
import { isReserved } from "../../syntax/names/declaring.js";
import { groupBy, lazy, memoized, sum } from "../../text/collections.js";
import { otherSide, type Side } from "../../text/sides.js";
import { overlap, type Span, touch, touching } from "../../text/span.js";
import { stemOf, stemsOf } from "../../text/words.js";
import type { Code } from "../project/project.js";
import { type Declared, namesakesIn } from "../resolve/lookup.js";
import type { Merge } from "../side-view.js";
import {
  type CodeFile,
  changedSpans,
  familyOf,
  headersOf,
  isChangedBy,
  rulesOf,
  stemsIn,
  touchedStems,
} from "./changes.js";
import { mayChangeDeclarations, mayNeedNames, vacatedBy } from "./shortcuts.js";

/** Something in the writer's version. */
export interface Question {
  readonly file: CodeFile;
  readonly code: Code;
  readonly item: Use | Import;
  /** Its file moved, or lost a wildcard import, so that any name in it may have a new meaning. */
  readonly isAllInDoubt?: boolean;
  /** The helper that it is part of, and the file to which that went. */
  readonly movedWith?: { readonly helper: Declared; readonly to: CodeFile };
}

/** The declarations of one version of a file that a side changed outside the bodies of their functions. */
function touchedIn({ bindings }: Code, diff: TextDiff, version: "base" | "side"): Declaration[] {
  const lines = diff[version];
  const spans = diff.changes().flatMap(({ layoutOnly, [version]: { start, end } }) =>
    layoutOnly
      ? []
      : {
          start: lines.contentStart(start),
          end: Math.max(lines.contentStart(start), start < end ? lines.contentEnd(end - 1) : 0),
        },
  );
  const touched = spans.flatMap((span) => {
    const body = bindings.bodyAround(span);
    return bindings.declarationsIn(span).filter((own) => !body || own.start >= body.start);
  });
  return [...new Set(touched)];
}

/** A literal need not name its type, and is found by that type's keys. */
const keysOf = ({ bindings }: Code, { members, modifiers }: Declaration): string[] =>
  members && modifiers.has("erased") ? bindings.declaredIn(members).map(({ name }) => name) : [];

/** All of a declaration that a use depends on. */
function shapeOf({ code, declaration }: Declared): string {
  const { kind, modifiers, parameters, members, import: item } = declaration;
  const isAsked = (own: Declaration): boolean =>
    own.modifiers.has("constructor") ||
    own.modifiers.has("abstract") ||
    (modifiers.has("record") && own.kind !== "function");
  const inner = members && kind === "type" ? code.bindings.declaredIn(members).filter(isAsked) : [];
  const taken = parameters?.map((own) => [own.name, own.kind, own.isNamedOnly, code.rules.overloads && own.typeText]);
  return JSON.stringify([
    kind,
    [...modifiers].sort(),
    taken,
    item?.module,
    item?.name,
    item?.isTypeOnly,
    inner.map((own) => [own.name, own.hasValue, shapeOf({ code, declaration: own })]),
  ]);
}

/** Whether the other side changed the first or last line of a list to which the writer added, as an import's are. */
function sharesList(own: TextDiff, other: TextDiff): boolean {
  const { base } = own;
  return own.changes().some((change) => {
    const [header] = change.layoutOnly ? [] : headersOf(own, change);
    if (header === undefined || base.depth(header) > 0)
      return other.changesTouching(change.base).some((rival) => overlap(rival.base, change.base));
    let closer = change.base.end;
    while (closer < base.count && (base.isBlank(closer) || base.depth(closer) > 0)) closer++;
    return other.isChanged(header) || other.isChanged(closer);
  });
}

function changesLayout(file: CodeFile, side: Side, code: CodeFile): boolean {
  const { paths, layoutIn } = rulesOf(code)?.modules?.manifests ?? {};
  const { base, side: own } = file.diffs[side];
  return (
    !!paths?.test(file.path) &&
    file.exists.base &&
    JSON.stringify(layoutIn?.(base.text)) !== JSON.stringify(layoutIn?.(own.text))
  );
}

class Questions {
  private readonly other: Side;
  private readonly written = memoized((file: CodeFile) => changedSpans(file.diffs[this.writer], "side"));
  private readonly writtenStems = memoized((file: CodeFile) =>
    stemsIn(file.diffs[this.writer].side, this.written(file)),
  );

  /** Two files that wrote a word, if as many did. The rest are not diffed to find out. */
  private readonly filesWriting = memoized((stem: string): CodeFile[] => {
    const found: CodeFile[] = [];
    for (const file of this.merge.changes[this.writer].filesMentioning(stem))
      if (
        familyOf(file) === familyOf(this.changedByWriter[0]) &&
        this.writtenStems(file).has(stem) &&
        found.push(file) === 2
      )
        break;
    return found;
  });
  /** The files with a word that the other side gave a new meaning, or gave up a path with. */
  private readonly mentioningChanges = lazy(
    () =>
      new Set(
        [...this.reshaped(), ...this.vacated()].flatMap((stem) =>
          this.merge.changes[this.writer].filesMentioning(stem),
        ),
      ),
  );
  private readonly vacated = lazy(() => vacatedBy(this.merge)(this.other));

  /** The names of the declarations, seen from other files, that the other side took away or changed the shape of. */
  private readonly reshaped = lazy(() => new Set(this.changedByOther.flatMap((file) => this.reshapedIn(file))));

  constructor(
    private readonly merge: Merge,
    private readonly writer: Side,
    private readonly changedByWriter: readonly CodeFile[],
    private readonly changedByOther: readonly CodeFile[],
  ) {
    this.other = otherSide(writer);
  }

  private readonly writersModules = lazy(() => new Set(this.changedByWriter.map((file) => rulesOf(file)?.modules)));

  /** The other side changed where the project says that its modules are. */
  private readonly hasNewLayout = lazy(() =>
    this.merge.files.some((file) => changesLayout(file, this.other, this.changedByWriter[0])),
  );

  /** From the smaller side: its changed declarations, or else its new uses. */
  all(): Question[] {
    const sizeOf = (files: readonly CodeFile[], side: Side): number =>
      sum(
        files,
        ({
          diffs: {
            [side]: { base, side: own },
          },
        }) => Math.max(base.text.length, own.text.length),
      );
    const startsFromDeclarations = sizeOf(this.changedByOther, this.other) <= sizeOf(this.changedByWriter, this.writer);
    return this.changedByWriter.flatMap((file) =>
      file.exists[this.writer] ? this.about(file, startsFromDeclarations) : [],
    );
  }

  private reshapedIn(file: CodeFile): string[] {
    const { merge, other } = this;
    const diff = file.diffs[other];
    const isMoved =
      file.paths[other] !== file.paths.base || this.merge.changes[this.other].packagesLeftBy(file).length > 0;
    const isWritten = (stem: string): boolean =>
      !isReserved(stem) && this.filesWriting(stem).some((own) => own !== file);
    const { modules } = rulesOf(file) ?? {};
    const isSeenAbroad = [...this.writersModules()].some((own) => own !== modules);
    const withAccessors = (name: string): string[] => [
      name,
      ...((isSeenAbroad && modules?.accessorNamesOf?.(name)) || []),
    ];
    const isAskedFor =
      isMoved || (mayChangeDeclarations(diff) && [...touchedStems(diff)].flatMap(withAccessors).some(isWritten));
    const before = isAskedFor ? merge.codeIn(file, "base") : undefined;
    if (!before) return [];
    const touched = isMoved ? before.bindings.declarationsIn(before.bindings.top) : touchedIn(before, diff, "base");
    const isSeen = (own: Declaration): boolean =>
      own.import
        ? own.import.isExported
        : !isLocal(own) || (own.kind === "parameter" && (!!before.rules.keywordArguments || !!own.isKey));
    const isKept = (declaration: Declaration): boolean =>
      !isMoved &&
      namesakesIn(merge.codeIn(file, other), declaration).some(
        (one) => shapeOf(one) === shapeOf({ code: before, declaration }),
      );
    const exported = [...before.bindings.exports.names.keys()].filter((name) => touchedStems(diff).has(stemOf(name)));
    const names = touched.flatMap((own) =>
      isSeen(own) && !isKept(own)
        ? [...withAccessors(own.name), ...(own.modifiers.has("default") ? ["default"] : []), ...keysOf(before, own)]
        : [],
    );
    return [...names, ...exported].map(stemOf);
  }

  /** The names whose declarations the other side touched in a file that the writer changed too, locals among them. */
  private redeclaredIn(file: CodeFile): Set<string> {
    const diff = file.diffs[this.other];
    const sharesWord =
      mayChangeDeclarations(diff) &&
      [...this.writtenStems(file)].some((stem) => !isReserved(stem) && touchedStems(diff).has(stem));
    const declarations = (["base", "side"] as const).flatMap((version) => {
      const code = sharesWord ? this.merge.codeIn(file, version === "base" ? version : this.other) : undefined;
      return code ? touchedIn(code, diff, version).flatMap((own) => [own.name, ...keysOf(code, own)]) : [];
    });
    return new Set(declarations.map(stemOf));
  }

  private about(file: CodeFile, startsFromDeclarations: boolean): Question[] {
    const { merge, writer, other } = this;
    const [own, theirs] = [file.diffs[writer], file.diffs[other]];
    const { modules } = rulesOf(file) ?? {};
    const isShared = file.exists[other] && isChangedBy(file, other);
    const removed = isShared ? changedSpans(theirs, "base") : [];
    const isAllInDoubt =
      folderOf(file.path) !== folderOf(file.paths[writer]) ||
      // A template may spell a name in another way.
      (isShared && own.side.language?.embedding !== undefined) ||
      removed.some(({ start, end }) => modules?.wildcards?.test(theirs.base.text.slice(start, end)));
    const takesAll = own.side.isWorthReading(() => isAllInDoubt || !startsFromDeclarations);
    const hasMigrations = merge.provenance.migrationsFrom(file.index, writer).length > 0;
    if (!takesAll && !isShared && !hasMigrations && !this.hasNewLayout() && !this.mentioningChanges().has(file))
      return [];
    if (!isAllInDoubt && !this.hasNewLayout() && !mayNeedNames(merge, file, writer)) return [];
    const redeclared = isShared && !takesAll ? this.redeclaredIn(file) : new Set<string>();
    const isDoubted = (name: string): boolean => {
      const stem = stemOf(name);
      return takesAll || redeclared.has(stem) || this.reshaped().has(stem);
    };
    const sections = merge.provenance.migrationsFrom(file.index, writer).map(merge.provenance.spansOf);
    const contested = isShared
      ? changedSpans(own, "base").filter((span) =>
          touching(removed, span, (one) => one).some((one) => overlap(one, span)),
        )
      : [];
    // Under a new header, `this`, `await` and `continue` may have lost what they stood for.
    const reheaded = (isShared ? own.changes() : []).flatMap((change) =>
      !change.layoutOnly && headersOf(own, change).some((line) => theirs.isChanged(line))
        ? own.side.offsetsOf(change.side)
        : [],
    );
    const mayBeRedirected = this.hasNewLayout() || (isShared && modules !== undefined && sharesList(own, theirs));
    const isTied = (stem: string): boolean => !isReserved(stem) && (isDoubted(stem) || this.vacated().has(stem));
    const code =
      sections.length + contested.length + reheaded.length > 0 ||
      mayBeRedirected ||
      [...this.writtenStems(file)].some(isTied)
        ? merge.codeIn(file, writer)
        : undefined;
    if (!code) return [];

    const { bindings } = code;
    const written = this.written(file);
    const isWritten = (span: Span): boolean => touching(written, span, (one) => one).some((one) => overlap(one, span));
    const isCarried = (span: Span): boolean => sections.some(({ carried }) => carried.some((one) => touch(one, span)));
    const tied = written.filter((span) => takesAll || [...stemsIn(own.side, [span])].some(isDoubted));
    // An old use has a new meaning if the writer took its declaration away from beside it.
    const rebound = sections.length > 0 ? stemsIn(own.base, changedSpans(own, "base")) : new Set<string>();
    // A new use that stays may have needed a new import or declaration that went.
    const carriedOff = sections.flatMap(({ carried }) =>
      carried.flatMap((span) => bindings.declarationsIn(span).filter(({ site }) => isWritten(site) && isCarried(site))),
    );
    const uses = new Set([
      ...carriedOff.flatMap(({ name }) =>
        bindings.usesNamed(name).filter((use) => use.role === "plain" && isWritten(use)),
      ),
      ...reheaded.flatMap((span) =>
        bindings.usesIn(span).filter((use) => use.role === "self" || (use.role === "jump" && own.wroteText(use))),
      ),
      ...tied.flatMap((span) => bindings.usesIn(span).filter(({ name }) => isDoubted(name))),
      ...contested.flatMap((span) =>
        bindings
          .usesIn(own.side.offsetsOf(own.linesFor(own.base.linesOf(span))))
          .filter((use) => use.call && isWritten(use)),
      ),
      ...sections.flatMap(({ whole }) =>
        bindings
          .usesIn(whole)
          .filter((use) =>
            use.role === "jump"
              ? isCarried(use) && own.wroteText(use)
              : isWritten(use)
                ? isCarried(use)
                : use.role === "plain" && rebound.has(stemOf(use.name)),
          ),
      ),
    ]);
    const imports = [...new Set(written.flatMap((span) => bindings.importsIn(span)))].filter(
      (item) =>
        (isWritten(item) || isWritten(item.moduleSpan)) &&
        (mayBeRedirected ||
          isCarried(item) ||
          [item.name ?? "", item.local].some(isDoubted) ||
          stemsOf(`${item.module} ${item.name}`).some((stem) => this.vacated().has(stem))),
    );
    return [...imports, ...uses].map((item) => ({ file, code, item, isAllInDoubt }));
  }
}

export function questionsFor(merge: Merge, writer: Side): Question[] {
  const changedBy = (side: Side): Map<string | undefined, CodeFile[]> =>
    groupBy(
      merge.files.filter((file) => familyOf(file) && isChangedBy(file, side)),
      (file) => familyOf(file),
    );
  const others = changedBy(otherSide(writer));
  return [...changedBy(writer)].flatMap(([family, files]) => {
    const changed = others.get(family);
    const mayMatter = changed || merge.files.some((file) => changesLayout(file, otherSide(writer), files[0]));
    return mayMatter ? new Questions(merge, writer, files, changed ?? []).all() : [];
  });
}
