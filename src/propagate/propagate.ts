/** Carries each side's edits along the other side's moves. */
import { cutSection, linesOf, type Section } from "../match/section.js";
import { groupBy, sum } from "../text/collections.js";
import { otherSide, type Pair, SIDES, type Side } from "../text/sides.js";
import { byPosition, sizeOf } from "../text/span.js";
import { assignEdits, type CarriedEdits, editsIn, noEdits, type Stranded } from "./carried-edits.js";
import { disputeRescued, disputeStranded, settleRivalry } from "./disputes.js";
import type { TextFile } from "./file.js";
import { Propagation, type SectionEdits, type SectionMerger } from "./propagation.js";
import { sortRivals } from "./rivals.js";

/** Groups sections whose targets overlap. */
function byDestination(sections: readonly Section[]): Section[][] {
  const groups: Section[][] = [];
  let reached = 0;
  for (const section of sections.toSorted((a, b) => a.target.file - b.target.file || byPosition(a.target, b.target))) {
    const joins = groups.at(-1)?.[0].target.file === section.target.file && section.target.start < reached;
    if (joins) groups[groups.length - 1].push(section);
    else groups.push([section]);
    reached = Math.max(joins ? reached : 0, section.target.end);
  }
  return groups;
}

/** Cuts sections that share part of a destination, so that they share all of it or none. */
const alignCondensed = (sections: readonly Section[]): Section[] =>
  byDestination(sections).flatMap((group) => {
    const edges = group.flatMap(({ target }) => Object.values(linesOf(target)));
    return group.length === 1 ? group : group.flatMap((section) => cutSection(section, "target", edges));
  });

export function propagate(
  files: readonly TextFile[],
  found: Pair<readonly Section[]>,
  mergeSection: SectionMerger,
  withheld: ReadonlySet<string>,
): Propagation {
  const propagation = new Propagation(files, found, mergeSection, withheld);
  const { unrivalled, rivalries } = sortRivals(files, found);
  for (const rivalry of rivalries) settleRivalry(propagation, rivalry);

  const destinations: { mover: Side; sources: SectionEdits[]; size: number }[] = [];
  const stranded: { mover: Side; file: number; insertion: Stranded }[] = [];
  for (const mover of SIDES) {
    const sections = alignCondensed(unrivalled[mover]);
    const bySection = new Map<Section, CarriedEdits>();
    for (const [file, own] of groupBy(sections, ({ source }) => source.file)) {
      const { exists } = files[file];
      if (!exists[otherSide(mover)]) {
        // Where each side saved parts of the file, neither meant to delete all of it.
        const isSplitByBoth = found[otherSide(mover)].some(({ source }) => source.file === file);
        if (!exists[mover] && !isSplitByBoth) for (const section of own) disputeRescued(propagation, mover, section);
        continue;
      }
      const assigned = assignEdits(files[file], mover, own);
      for (const [section, carried] of assigned.bySection) bySection.set(section, carried);
      for (const insertion of assigned.stranded) stranded.push({ mover, file, insertion });
    }
    for (const group of byDestination(sections)) {
      const sources = group.map((section) => ({ section, carried: bySection.get(section) ?? noEdits() }));
      const edits = sources.flatMap(({ carried }) => editsIn(carried));
      const size = sizeOf(group[0].target) + sum(edits, (edit) => edit.text.length);
      if (edits.length > 0) destinations.push({ mover, sources, size });
    }
  }
  // Smallest first: a section's destination may itself be an insertion that a larger section carries on.
  for (const { mover, sources } of destinations.sort((a, b) => a.size - b.size)) propagation.migrate(mover, sources);
  for (const { mover, file, insertion } of stranded) disputeStranded(propagation, mover, file, insertion);
  propagation.finish();
  return propagation;
}
