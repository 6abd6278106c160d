/** Carries each side's edits along the other side's moves. */
import { cutSection, linesOf, type Section } from "../match/section.js";
import { groupBy, sum } from "../text/collections.js";
import { otherSide, type Pair, SIDES, type Side } from "../text/sides.js";
import { byPosition, sizeOf } from "../text/span.js";
import { type Cargo, editsIn, emptyCargo, loadSections, type Stranded } from "./cargo.js";
import { disputeRescued, disputeStranded, settleRivalry } from "./disputes.js";
import type { TextFile } from "./file.js";
import { type Load, Migration, type SectionMerger } from "./migration.js";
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
): Migration {
  const migration = new Migration(files, mergeSection);
  const { unrivalled, rivalries } = sortRivals(files, found);
  for (const rivalry of rivalries) settleRivalry(migration, rivalry);

  const shipments: { mover: Side; loads: Load[]; size: number }[] = [];
  const stranded: { mover: Side; file: number; insertion: Stranded }[] = [];
  for (const mover of SIDES) {
    const sections = alignCondensed(unrivalled[mover]);
    const cargoes = new Map<Section, Cargo>();
    for (const [file, own] of groupBy(sections, ({ source }) => source.file)) {
      const { exists } = files[file];
      if (!exists[otherSide(mover)]) {
        if (!exists[mover]) for (const section of own) disputeRescued(migration, mover, section);
        continue;
      }
      const loading = loadSections(files[file], mover, own);
      for (const [section, cargo] of loading.cargoes) cargoes.set(section, cargo);
      for (const insertion of loading.stranded) stranded.push({ mover, file, insertion });
    }
    for (const group of byDestination(sections)) {
      const loads = group.map((section) => ({ section, cargo: cargoes.get(section) ?? emptyCargo() }));
      const edits = loads.flatMap(({ cargo }) => editsIn(cargo));
      const size = sizeOf(group[0].target) + sum(edits, (edit) => edit.text.length);
      if (edits.length > 0) shipments.push({ mover, loads, size });
    }
  }
  // Smallest first: a section's destination may itself be an insertion that a larger section carries on.
  for (const { mover, loads } of shipments.sort((a, b) => a.size - b.size)) migration.deliver(mover, loads);
  for (const { mover, file, insertion } of stranded) disputeStranded(migration, mover, file, insertion);
  migration.finish();
  return migration;
}
