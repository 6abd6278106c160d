/** The engine: the changed files of a merge in, merged files and a report out. Pure and deterministic. */
import { Revision } from "../diff/revision.js";
import { linesOf } from "../match/section.js";
import type { MatchSettings } from "../match/settings.js";
import { DEFAULT_MARKERS, type MarkerStyle, renderMarkers } from "../merge/markers.js";
import type { TextFile } from "../propagate/file.js";
import type { Delivery } from "../propagate/migration.js";
import { describePlace } from "../report/phrases.js";
import {
  type DetailedConflict,
  type DetailedMove,
  type DetailedReport,
  type Place,
  wholeFileConflict,
} from "../report/report.js";
import { type Form, openVersions } from "../text/form.js";
import { Lines } from "../text/lines.js";
import { pairOf, SIDES, type Side, type Sides, sidesOf } from "../text/sides.js";
import type { Span } from "../text/span.js";
import { duplicatedBlocks } from "./duplicates.js";
import { type FileResult, type Finished, finishFile } from "./file-result.js";
import { followMoves, isContested, type Observer, revisionsOf } from "./follow-moves.js";
import { jumpCarriedBetween } from "./jumps.js";

export interface FileInput {
  /** The file's name in the result. */
  readonly path: string;
  /** Its name in each version, which differ after a rename. */
  readonly paths: Sides<string>;
  readonly bytes: Sides<Uint8Array | undefined>;
  /** The caller has a result for it already, which stands unless an edit moves into or out of the file. */
  readonly isMerged: boolean;
  /** Why the file must not be changed, as the end of a sentence. It is still searched for moved code. */
  readonly frozen?: string;
  readonly markerSize?: number;
}

export interface EngineOptions {
  readonly settings: MatchSettings;
  readonly markers: MarkerStyle;
  readonly observer?: Observer;
}

export interface EngineResult {
  /** Only the files that the engine decided. Binary files are never among them. */
  readonly results: ReadonlyMap<FileInput, FileResult>;
  readonly report: DetailedReport;
}

export interface OpenFile extends TextFile {
  readonly input: FileInput;
  readonly form: Form;
}

/** Decodes the files that are text. */
export function openFiles(inputs: readonly FileInput[]): OpenFile[] {
  return inputs.flatMap((input) => {
    const opened = openVersions(input.bytes);
    if (!opened) return [];
    const { texts, form } = opened;
    const revisions = revisionsOf(
      new Lines(texts.base ?? ""),
      pairOf((side) => texts[side] ?? ""),
    );
    return {
      input,
      form,
      revisions,
      paths: input.paths,
      frozen: input.frozen,
      charset: form.charset,
      exists: sidesOf((version) => texts[version] !== undefined),
    };
  });
}

/** False when no move could matter, so that files which only one side changed need not be read. */
export const hasContestedText = (files: readonly OpenFile[]): boolean =>
  files.some((file) => SIDES.some((side) => isContested(file, side)));

const placeOf = (path: string, { start, end }: Span): Place => ({
  path,
  startLine: start + 1,
  endLine: Math.max(start + 1, end),
});

export function mergeFiles(files: readonly OpenFile[], { settings, markers, observer }: EngineOptions): EngineResult {
  const warnings: string[] = [];
  const migration = followMoves(files, { settings, observer, warn: (warning) => warnings.push(warning) });

  observer?.phase?.("Merging files");
  const finished = new Map<number, Finished>();
  const finish = (index: number): Finished => {
    const { form, input } = files[index];
    const result =
      finished.get(index) ??
      finishFile(files, index, migration, form, { ...markers, size: input.markerSize ?? markers.size });
    finished.set(index, result);
    return result;
  };
  const results = new Map<FileInput, FileResult>();
  const [conflicts, settled]: [DetailedConflict[], Place[]] = [[], []];
  for (const [index, { input }] of files.entries()) {
    if (input.frozen || (input.isMerged && !migration.workbench.isRewritten(index))) continue;
    const { bytes, stages, marked, reason } = finish(index);
    results.set(input, { bytes, stages });
    if (reason) conflicts.push(wholeFileConflict(input.path, reason));
    for (const { lines, conflict } of marked.conflicts)
      conflicts.push({ ...placeOf(input.path, lines), reason: conflict.reason, texts: conflict.sides });
    for (const lines of marked.fine) settled.push(placeOf(input.path, lines));
  }

  const toResult = pairOf(() => new Map<number, Revision>());
  const placeInResult = (index: number, side: Side, lines: Span): Place => {
    const revision =
      toResult[side].get(index) ??
      new Revision(files[index].revisions[side].side, new Lines(finish(index).marked.text));
    toResult[side].set(index, revision);
    return placeOf(files[index].input.path, revision.linesFor(lines));
  };
  const moveOf = ({ mover, section: { source, target }, carried, edited, result }: Delivery): DetailedMove => ({
    side: mover,
    from: placeOf(files[source.file].paths.base, linesOf(source)),
    to: placeInResult(target.file, mover, linesOf(target)),
    carried,
    texts: {
      base: source.text.text.slice(source.start, source.end),
      moved: target.text.slice(linesOf(target)),
      edited,
      result: renderMarkers(migration.workbench.placeholders.unfold(result), {
        ...DEFAULT_MARKERS,
        labels: markers.labels,
      }).text,
    },
  });
  const deliveries = migration.deliveries.toSorted(
    (a, b) => a.section.source.file - b.section.source.file || a.section.source.start - b.section.source.start,
  );
  const moves = deliveries.map(moveOf);
  for (const [at, names] of deliveries.map(jumpCarriedBetween).entries()) {
    if (names)
      warnings.push(
        `a new return, break or continue was written for ${names[0]} and is now in ${names[1]}; check ${describePlace(moves[at].to)}`,
      );
  }
  for (const { side, from, to, carried } of observer?.debug ? moves : [])
    observer?.debug?.("migration", { side, from: describePlace(from), to: describePlace(to), carried });

  const inConflict = new Set(conflicts.map(({ path }) => path));
  for (const blocks of duplicatedBlocks(files)) {
    if (SIDES.some((side) => inConflict.has(files[blocks[side].file].input.path) || !finish(blocks[side].file).bytes))
      continue;
    const places = SIDES.map((side) => describePlace(placeInResult(blocks[side].file, side, blocks[side].lines)));
    if (places[0] !== places[1]) warnings.push(`both sides added the same lines, now at ${places.join(" and ")}`);
  }
  return { results, report: { moves, conflicts, settled, warnings } };
}
