/** Sorts the editor's edits of one file into the moved sections that will carry them. */
import { type Edit, isDeletion, isInsertion, sideSpan, splitDeletion } from "../diff/edits.js";
import type { TextDiff } from "../diff/text-diff.js";
import { endsLine, linesOf, type Section } from "../match/section.js";
import { lazy } from "../text/collections.js";
import { isBlankText } from "../text/lines.js";
import { otherSide, type Side } from "../text/sides.js";
import { byPosition, contains, firstIndex, overlap, type Span, sizeOf, touch } from "../text/span.js";
import { wordsOf } from "../text/words.js";
import { anchorsOf } from "./anchoring.js";
import type { TextFile } from "./file.js";

/** What a section carries. An anchored insertion stands at the section's edge, or beyond blank lines from it. */
export interface CarriedEdits {
  readonly inside: Edit[];
  readonly before: Edit[];
  readonly after: Edit[];
  /** Those of the above that the source needs too. */
  readonly alsoStaying: Set<Edit>;
  /** The blank lines that were deleted along with part of it. At the source they may now set off other code. */
  readonly separators: Edit[];
}

/** An insertion that has no clear place: its neighbours parted, and neither claims it. */
export interface Stranded {
  readonly edit: Edit;
  readonly above: Section | undefined;
  readonly below: Section | undefined;
}

export interface AssignedEdits {
  readonly bySection: Map<Section, CarriedEdits>;
  readonly stranded: Stranded[];
}

export const noEdits = (): CarriedEdits => ({
  inside: [],
  before: [],
  after: [],
  alsoStaying: new Set(),
  separators: [],
});

export const editsIn = ({ inside, before, after }: CarriedEdits): Edit[] => [...before, ...inside, ...after];

/** An insertion at either edge is not inside. Indentation added to the first line is. */
function isInside({ source }: Section, edit: Edit): boolean {
  const joinsNextLine = edit.kind !== "lines" && edit.end === source.end && endsLine(source);
  if (!contains(source, edit) || joinsNextLine) return false;
  const atLineStart = edit.kind !== "lines" && source.text.isLineStart(edit.start);
  return sizeOf(edit) > 0 || (edit.start < source.end && (edit.start > source.start || atLineStart));
}

/** Finds the sections near a span without reading them all. Sources may overlap, as copies do. */
function indexBySource(sections: readonly Section[]): (span: Span) => Section[] {
  const sorted = sections.toSorted((a, b) => byPosition(a.source, b.source));
  let farthest = 0;
  const reaches = sorted.map(({ source }) => {
    farthest = Math.max(farthest, source.end);
    return farthest;
  });
  return (span) => {
    const first = firstIndex(sorted.length, (at) => reaches[at] >= span.start);
    return sorted.slice(
      first,
      firstIndex(sorted.length, (at) => sorted[at].source.start > span.end),
    );
  };
}

/** A new import belongs with the new code that uses it, wherever the imports around it went. */
function keepImportsWithUsers(editor: TextDiff, bySection: ReadonlyMap<Section, CarriedEdits>): void {
  const { side } = editor;
  const importsOf = (edit: Edit): string[] => {
    const lines = side.linesOf(sideSpan(edit));
    if (!isInsertion(edit) || side.kindOf(lines) !== "imports") return [];
    const imports = side
      .bindings()
      ?.importsIn(sideSpan(edit))
      .filter((item) => overlap(item, sideSpan(edit)));
    return (
      imports?.map(({ local }) => local) ??
      side.mentionsIn(lines).flatMap(({ name, declares }) => (declares ? name : []))
    );
  };
  const wordsIn = (edits: readonly Edit[]): Set<string> =>
    new Set(edits.flatMap((edit) => (importsOf(edit).length > 0 ? [] : wordsOf(edit.text))));
  const carriedTo = (file?: number): Edit[] =>
    [...bySection].flatMap(([{ target }, carried]) => (target.file === (file ?? target.file) ? editsIn(carried) : []));
  const stayingWords = lazy(() => {
    const carried = new Set(carriedTo().map(({ start }) => start));
    return wordsIn(
      editor
        .changes()
        .flatMap((change) => editor.editsOf(change))
        .filter(({ start }) => !carried.has(start)),
    );
  });
  for (const [{ target }, carried] of bySection) {
    for (const edits of [carried.before, carried.inside, carried.after]) {
      for (const edit of [...edits]) {
        const names = importsOf(edit);
        if (!names.some((name) => stayingWords().has(name))) continue;
        const carriedWords = wordsIn(carriedTo(target.file));
        if (names.some((name) => carriedWords.has(name))) carried.alsoStaying.add(edit);
        else edits.splice(edits.indexOf(edit), 1);
      }
    }
  }
}

/** `sections` are all those that `mover` moved out of `file`. */
export function assignEdits(file: TextFile, mover: Side, sections: readonly Section[]): AssignedEdits {
  const editor = file.diffs[otherSide(mover)];
  const { base } = editor;
  const near = indexBySource(sections);
  const assigned: AssignedEdits = { bySection: new Map(), stranded: [] };
  // Both halves of a split file may need an import, so one that the source still has is edited there too.
  const isOnKeptImport = (edit: Edit): boolean => {
    const line = base.lineAt(edit.start);
    return !isInsertion(edit) && !file.diffs[mover].isChanged(line) && base.isInImport(line);
  };
  const assign = (
    holders: readonly Section[],
    place: "inside" | "before" | "after" | "separators",
    edit: Edit,
  ): void => {
    for (const section of holders) {
      if (!assigned.bySection.has(section)) assigned.bySection.set(section, noEdits());
      assigned.bySection.get(section)?.[place].push(edit);
      if (section.isFurtherCopy || (place === "inside" && isOnKeptImport(edit)))
        assigned.bySection.get(section)?.alsoStaying.add(edit);
    }
  };
  const wentToOneFile = new Set(sections.map(({ target }) => target.file)).size === 1;
  const fate = file.exists[mover]
    ? file.paths[mover] === file.paths.base
      ? "stays"
      : "renamed"
    : wentToOneFile
      ? "joined"
      : "dissolved";

  const changes = new Set(sections.flatMap(({ source }) => editor.changesTouching(base.withBlanks(linesOf(source)))));
  for (const change of [...changes].sort((a, b) => byPosition(a.base, b.base))) {
    for (const whole of editor.editsOf(change)) {
      const nearby = near(base.offsetsOf(base.withBlanks(base.linesOf(whole))));
      const departed = nearby.filter(({ isFurtherCopy }) => !isFurtherCopy);
      const edges = nearby
        .flatMap(({ source }) => [source.start, source.end])
        .filter((offset) => base.isLineStart(offset));
      const pieces = isDeletion(whole) ? splitDeletion(whole, edges) : [whole];
      for (const edit of pieces) {
        const holders = nearby.filter((section) => isInside(section, edit));
        assign(holders, "inside", edit);
        if (holders.length === 0 && pieces.length > 1 && isBlankText(base.text.slice(edit.start, edit.end))) {
          const beside = departed.find(({ source }) => touch(source, edit) && overlap(source, whole));
          assign(beside ? [beside] : [], "separators", edit);
        }
        for (const anchor of holders.length === 0 && isInsertion(edit) ? anchorsOf(editor, edit, departed, fate) : []) {
          if (anchor.place === "stranded") assigned.stranded.push(anchor);
          else assign(anchor.sections, anchor.place, anchor.edit);
        }
      }
    }
  }
  if (file.exists[mover]) keepImportsWithUsers(editor, assigned.bySection);
  return assigned;
}
