/** Finishes one file: decides whether it exists, and writes its chunks as bytes. */
import { type Chunk, isConflict, renderVersion, settled } from "../merge/chunks.js";
import { type Marked, type MarkerStyle, renderMarkers } from "../merge/markers.js";
import type { TextFile } from "../propagate/file.js";
import type { Migration } from "../propagate/migration.js";
import { encodeName } from "../text/byte-names.js";
import { applyForm, type Form } from "../text/form.js";
import { Lines } from "../text/lines.js";
import { otherSide, SIDES, type Sides, sidesOf } from "../text/sides.js";
import { mergeMigrated } from "./follow-moves.js";

export interface FileResult {
  /** What the working tree holds, with markers if in conflict. Undefined when the file is gone. */
  readonly bytes: Uint8Array | undefined;
  /** Present in a conflict: each version with everything settled already applied. */
  readonly stages?: Sides<Uint8Array | undefined>;
}

export interface Finished extends FileResult {
  readonly marked: Marked;
  /** Set when the file as a whole is in conflict. */
  readonly reason?: string;
}

const NOTHING: Marked = { text: "", conflicts: [], fine: [] };

const sameButForLayout = (a: string, b: string): boolean =>
  a === b || new Lines(a).contents().join("\n") === new Lines(b).contents().join("\n");

/** Git writes a label as UTF-8 whatever the file holds. */
const writtenIn = ({ charset }: Form, label: string): string =>
  charset === "legacy" ? encodeName(label).toString("latin1") : label;

/** Gives a conflict the reason why its edit could not follow its code, if there is one. */
function explained(chunk: Chunk, index: number, migration: Migration): Chunk {
  if (!isConflict(chunk) || chunk.sides.base.trim() === "") return chunk;
  const base = chunk.sides.base.trim();
  const obstacle = migration.clearance.obstacles.find(
    ({ file, text }) => file === index && (base.includes(text.trim()) || text.includes(base)),
  );
  return obstacle ? { ...chunk, reason: obstacle.reason } : chunk;
}

export function finishFile(
  files: readonly TextFile[],
  index: number,
  migration: Migration,
  ownForm: Form,
  markers: MarkerStyle,
): Finished {
  const { exists, revisions, isGenerated } = files[index];
  const form = { ...ownForm, charset: migration.clearance.adoptedCharsets.get(index) ?? ownForm.charset };
  const deleter = exists.base ? SIDES.find((side) => !exists[side]) : undefined;
  if (deleter) {
    const keeper = otherSide(deleter);
    const rewritten = migration.workbench.rewritten(index)?.[keeper];
    const base = revisions.ours.base.text;
    if (!exists[keeper] || (rewritten !== undefined && sameButForLayout(rewritten, base)))
      return { bytes: undefined, marked: NOTHING };
    const chunks = migration.workbench.placeholders.unfold([settled(rewritten ?? revisions[keeper].side.text)]);
    const text = renderVersion(chunks, keeper);
    const stages = sidesOf((version) =>
      version === deleter ? undefined : applyForm(version === "base" ? base : text, form),
    );
    const reason =
      chunks.find(isConflict)?.reason ?? migration.clearance.obstacles.find(({ file }) => file === index)?.reason;
    return {
      bytes: stages[keeper],
      stages,
      marked: { ...NOTHING, text },
      reason: reason ?? `${deleter} deleted this file, and changes in ${keeper} have nowhere to go`,
    };
  }

  // Two files that were both added share no base by which to tell one side's changes from the other's.
  const grain = exists.base && !isGenerated ? "tokens" : "lines";
  const chunks = mergeMigrated(files, index, migration, grain).map((chunk) => explained(chunk, index, migration));
  const marked = renderMarkers(chunks, {
    ...markers,
    labels: sidesOf((version) => writtenIn(form, markers.labels[version])),
  });
  const bytes = applyForm(marked.text, form);
  if (marked.conflicts.length === 0) return { bytes, marked };
  const stages = sidesOf((version) => {
    const text = renderVersion(chunks, version);
    return text === "" && !exists[version] && version === "base" ? undefined : applyForm(text, form);
  });
  return { bytes, stages, marked };
}
