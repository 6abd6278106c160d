/** What becomes of moves that cannot simply carry edits: both sides' moves, stranded insertions, and deleted sources. */

import { sideSpan } from "../diff/edits.js";
import { diffOf } from "../diff/text-diff.js";
import type { Finding, Neighbour } from "../findings/finding.js";
import { type Extent, endsLine, linesOf, type Section, startsLine } from "../match/section.js";
import { conflict } from "../merge/chunks.js";
import { asWholeLines } from "../text/lines.js";
import { otherSide, pairOf, SIDES, type Side, seenFrom } from "../text/sides.js";
import type { Stranded } from "./carried-edits.js";
import { destinationOf, textOf } from "./file.js";
import { countCarried, type Propagation } from "./propagation.js";
import { restylerFor } from "./restyle.js";
import { wholeLinesOf } from "./rewritten-files.js";
import type { Rivalry } from "./rivals.js";

/** Unrelated files share a stock line or two. */
const MIN_RESCUED_LINES = 3;
const MAX_IDIOM_LINES = 5;

/** A few lines that declare nothing. Their turning up elsewhere, once their file is gone, does not show that they moved. */
const isIdiom = ({ source, pairs }: Section): boolean =>
  pairs.length <= MAX_IDIOM_LINES &&
  !source.text
    .mentionsIn(linesOf(source))
    .some(({ declares, start }) => declares && !source.text.isInImport(source.text.lineAt(start)));

/** Puts a side's lines in conflict with their absence. */
function dispute({ rewrites }: Propagation, side: Side, extent: Extent, finding: Finding, base = ""): void {
  const text = rewrites.readLines(side, extent);
  if (text)
    rewrites.write(side, { ...extent, ...wholeLinesOf(extent) }, [conflict(seenFrom(side, base, text, ""), finding)]);
}

export function settleRivalry(propagation: Propagation, { sections, agree }: Rivalry): void {
  const { rewrites } = propagation;
  const [ours, theirs] = SIDES.map((side) => rewrites.readLines(side, sections[side].target));
  if (ours === undefined || theirs === undefined) return;
  if (!agree) {
    const { exists } = propagation.files[sections.ours.source.file];
    if (SIDES.every((side) => !exists[side] && isIdiom(sections[side]))) return;
    const to = pairOf((side) => destinationOf(side, sections[side].target));
    const finding: Finding = { kind: "moved-apart", from: propagation.sourcePathOf(sections.ours), to };
    for (const side of SIDES) dispute(propagation, side, sections[side].target, finding);
    return;
  }
  const source = textOf(sections.ours.source);
  const isWhole = ({ source: own }: Section): boolean => startsLine(own) && endsLine(own) && textOf(own) === source;
  if (ours === theirs || !SIDES.every((side) => isWhole(sections[side]))) return;
  const base = restylerFor(sections.ours)(source);
  const document = sections.ours.target.text;
  const result = propagation.mergeSection({ base, ours, theirs }, sections.ours);
  const same = rewrites.placeholders.fold(result);
  for (const side of SIDES) rewrites.draft(sections[side].target.file, side).replace(sections[side].target, same);
  const diff = diffOf(document.part(base))(document.part(theirs));
  const edits = diff.changes().flatMap((change) => diff.editsOf(change));
  if (edits.length > 0)
    propagation.migrations.push({
      mover: "ours",
      section: sections.ours,
      carried: countCarried(diff.base, edits),
      edits: [],
      edited: theirs,
      result,
    });
}

export function disputeStranded(
  propagation: Propagation,
  mover: Side,
  file: number,
  { edit, above, below }: Stranded,
): void {
  const { exists, paths, diffs } = propagation.files[file];
  const neighbour = (section: Section | undefined): Neighbour => {
    if (section) return { did: "move", to: destinationOf(mover, section.target) };
    if (!exists[mover]) return { did: "delete" };
    return paths[mover] === paths.base ? { did: "nothing" } : { did: "rename", path: paths[mover] };
  };
  const editor = otherSide(mover);
  const finding: Finding = { kind: "neighbours-parted", by: mover, above: neighbour(above), below: neighbour(below) };
  dispute(propagation, editor, { file, text: diffs[editor].side, ...sideSpan(edit) }, finding);
}

/** Both sides deleted the file, but one saved this section from it. Deleting a file says too little about such code. */
export function disputeRescued(propagation: Propagation, mover: Side, section: Section): void {
  const { frozen, paths } = propagation.files[section.source.file];
  const source = textOf(section.source);
  const isScrap = section.pairs.length < MIN_RESCUED_LINES || isIdiom(section);
  if (frozen || isScrap || propagation.checks.reappears(otherSide(mover), source)) return;
  const base = restylerFor(section)(asWholeLines(source));
  dispute(
    propagation,
    mover,
    section.target,
    { kind: "moved-and-deleted", by: otherSide(mover), from: paths.base },
    base,
  );
}
