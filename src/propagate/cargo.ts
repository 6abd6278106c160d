/** Sorts the editor's edits of one file into the moved sections that will carry them. */
import { type Edit, isDeletion, isInsertion, splitDeletion } from "../diff/edits.js";
import { linesOf, type Section } from "../match/section.js";
import { isBlankText } from "../text/lines.js";
import { otherSide, type Side } from "../text/sides.js";
import { byPosition, contains, firstIndex, type Span, sizeOf } from "../text/span.js";
import { endsAbove, movedTogether, partsOf, startsBelow } from "./anchoring.js";
import type { TextFile } from "./file.js";

/** What a section carries. An anchored insertion stands at the section's edge, or beyond blank lines from it. */
export interface Cargo {
  readonly inside: Edit[];
  readonly before: Edit[];
  readonly after: Edit[];
}

export interface Loading {
  readonly cargoes: Map<Section, Cargo>;
  /** Insertions whose neighbours went to different places. */
  readonly stranded: {
    readonly edit: Edit;
    readonly above: Section | undefined;
    readonly below: Section | undefined;
  }[];
}

export const editsIn = ({ inside, before, after }: Cargo): Edit[] => [...before, ...inside, ...after];

/** An insertion at either edge is not inside. Indentation added to the first line is. */
function isInside({ source }: Section, edit: Edit): boolean {
  if (!contains(source, edit)) return false;
  const atLineStart = edit.kind !== "lines" && source.text.starts[source.text.lineAt(edit.start)] === edit.start;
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

/** `sections` are all those that `mover` moved out of `file`. */
export function loadSections(file: TextFile, mover: Side, sections: readonly Section[]): Loading {
  const editor = file.revisions[otherSide(mover)];
  const { base } = editor;
  const near = indexBySource(sections);
  const loading: Loading = { cargoes: new Map(), stranded: [] };
  const load = (section: Section, place: keyof Cargo, edit: Edit): void => {
    if (!loading.cargoes.has(section)) loading.cargoes.set(section, { inside: [], before: [], after: [] });
    loading.cargoes.get(section)?.[place].push(edit);
  };
  const isGone = !file.exists[mover] || file.paths[mover] !== file.paths.base;
  const wentWhole = !file.exists[mover] && new Set(sections.map(({ target }) => target.file)).size === 1;

  const anchor = (insertion: Edit, nearby: readonly Section[]): void => {
    const [aboves, belows] = [
      nearby.filter((section) => endsAbove(section, insertion.start)),
      nearby.filter((section) => startsBelow(section, insertion.start)),
    ];
    const [above, below] = [aboves.at(0), belows.at(0)];
    if (!above && !below) return;
    const line = base.lineAt(insertion.start);
    const [atTop, atBottom] = [base.filledBefore(line) < 0, base.filledFrom(line) === base.count];
    const together = aboves.filter((section) => belows.some((next) => movedTogether(section, next)));
    const parts = partsOf(base, insertion, above);
    for (const { edit, attachment } of parts) {
      const follow = (targets: readonly Section[], place: keyof Cargo): void => {
        for (const section of targets) load(section, place, edit);
      };
      if (attachment === "above") follow(aboves, "after");
      else if (attachment === "below") follow(belows, "before");
      else if (together.length > 0) follow(together, "after");
      else if (isBlankText(edit.text))
        follow(
          parts[0].attachment === "above" ? aboves : parts.length > 1 ? belows : [],
          parts[0].attachment === "above" ? "after" : "before",
        );
      else if (wentWhole && (atTop || atBottom)) follow(atTop ? belows : aboves, atTop ? "before" : "after");
      else if ((above && below) || (isGone && !atTop && !atBottom)) loading.stranded.push({ edit, above, below });
    }
  };

  const changes = new Set(
    sections.flatMap(({ source }) => editor.changesTouching(source.text.withBlanks(linesOf(source)))),
  );
  for (const change of [...changes].sort((a, b) => byPosition(a.base, b.base))) {
    for (const whole of editor.editsOf(change)) {
      const nearby = near(base.offsetsOf(base.withBlanks(base.linesOf(whole))));
      const edges = nearby
        .flatMap(({ source }) => [source.start, source.end])
        .filter((offset) => base.starts[base.lineAt(offset)] === offset);
      for (const edit of isDeletion(whole) ? splitDeletion(whole, edges) : [whole]) {
        const holders = nearby.filter((section) => isInside(section, edit));
        for (const section of holders) load(section, "inside", edit);
        if (holders.length === 0 && isInsertion(edit)) anchor(edit, nearby);
      }
    }
  }
  return loading;
}
