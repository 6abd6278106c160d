/** Carries each side's edits along the other side's moves. */
import { cutSection, linesOf, type Section } from "../match/section.js";
import { groupBy, sum } from "../text/collections.js";
import { otherSide, type Pair, SIDES, type Side } from "../text/sides.js";
import { byPosition, sizeOf } from "../text/span.js";
import { type Cargo, editsIn, type Loading, loadSections } from "./cargo.js";
import { describeExtent, type TextFile } from "./file.js";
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

function strandedReason(
  files: readonly TextFile[],
  mover: Side,
  file: TextFile,
  { above, below }: Loading["stranded"][number],
): string {
  const [first, second] = [above, below].map((section) =>
    section
      ? describeExtent(files[section.target.file].paths[mover], section.target)
      : file.exists[mover]
        ? file.paths[mover]
        : "nowhere",
  );
  return `this was added between code that went to ${first} and code that went to ${second}`;
}

export function propagate(
  files: readonly TextFile[],
  found: Pair<readonly Section[]>,
  mergeSection: SectionMerger,
): Migration {
  const migration = new Migration(files, mergeSection);
  const { unrivalled, rivalries } = sortRivals(files, found);
  for (const rivalry of rivalries) migration.settleRivalry(rivalry);

  const shipments: { mover: Side; loads: Load[]; size: number }[] = [];
  const strandings: (() => void)[] = [];
  for (const mover of SIDES) {
    const sections = alignCondensed(unrivalled[mover]);
    const cargoes = new Map<Section, Cargo>();
    for (const [index, own] of groupBy(sections, ({ source }) => source.file)) {
      const file = files[index];
      if (!file.exists[otherSide(mover)]) {
        if (!file.exists[mover]) for (const section of own) migration.contestDeletedFile(mover, section);
        continue;
      }
      const loading = loadSections(file, mover, own);
      for (const [section, cargo] of loading.cargoes) cargoes.set(section, cargo);
      for (const stranded of loading.stranded)
        strandings.push(() =>
          migration.strand(index, otherSide(mover), stranded.edit, strandedReason(files, mover, file, stranded)),
        );
    }
    for (const group of byDestination(sections).filter((twins) => twins.some((section) => cargoes.has(section)))) {
      const loads = group.map((section) => ({ section, cargo: cargoes.get(section) }));
      shipments.push({
        mover,
        loads,
        size: sum(
          loads,
          ({ section, cargo }) => sizeOf(section.target) + sum(cargo ? editsIn(cargo) : [], (edit) => edit.text.length),
        ),
      });
    }
  }
  // Smallest first: a section's destination may itself be an insertion that a larger section carries on.
  for (const { mover, loads } of shipments.sort((a, b) => a.size - b.size)) migration.deliver(mover, loads);
  for (const strand of strandings) strand();
  migration.finish();
  return migration;
}
