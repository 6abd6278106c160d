/** Judges one resolution, given as a tree, against the merge that it resolves. It writes only unreferenced objects. */

import { MAX_FILE_BYTES } from "../../engine/limits.js";
import type { OpenFile } from "../../engine/open-files.js";
import type { ResolutionFault, ResolutionNote } from "../../findings/resolution.js";
import type { ResolvedText } from "../../finish/dropped.js";
import { droppedChanges, halvesLeftOut } from "../../finish/dropped.js";
import type { ResolvedFile } from "../../finish/judge-resolution.js";
import { judgeResolution } from "../../finish/judge-resolution.js";
import { leftoverMarkers } from "../../finish/leftover-markers.js";
import { installedGrammars } from "../../grammars/installed.js";
import { conflictsMarkedIn, withConflictsReplaced, withLineFeeds } from "../../merge/marked-text.js";
import { DEFAULT_MARKERS } from "../../merge/marker-style.js";
import type { Located } from "../../report/report.js";
import { placeOf, wholeFile } from "../../report/report.js";
import type { Verification } from "../../report/verification.js";
import { Documents } from "../../syntax/documents.js";
import { decode } from "../../text/encoding.js";
import { splitLines } from "../../text/lines.js";
import type { Side } from "../../text/sides.js";
import { otherSide, pairOf, SIDES, seenFrom } from "../../text/sides.js";
import type { Span } from "../../text/span.js";
import { readAttributes } from "../config.js";
import { History, MAX_CONFLICTS_TRACED } from "../history.js";
import { loadFiles, pathsOf } from "../load/engine-files.js";
import type { MergeInputs } from "../load/merge-inputs.js";
import { fetchMissing } from "../load/partial-clone.js";
import { voiceOf } from "../load/side-names.js";
import { UnchangedFilesInGit } from "../load/unchanged-files.js";
import type { TreeEntry } from "../objects.js";
import { changesBetween, isRegularFile, readBlobs, readSizes, sameEntry } from "../objects.js";
import type { Plan, PlanOptions } from "../plan.js";
import { planOn } from "../plan.js";
import type { Git } from "../run.js";
import { writtenBy } from "./likeliest.js";

/** The files in which a resolution differs from our own merge, or which that merge leaves in conflict. */
interface Differing extends ResolvedText {
  readonly entry: TreeEntry | undefined;
  readonly bytes: Buffer | undefined;
  readonly markers: readonly Span[];
  /** It is no text, and is just what this side had, although our merge took the other's. */
  readonly keptOf: Side | undefined;
}

async function differingFiles(
  git: Git,
  { changes, config }: MergeInputs,
  plan: Plan,
  tree: string,
  files: readonly OpenFile[],
): Promise<Differing[]> {
  const [fromPlan, planned] = await Promise.all([changesBetween(git, plan.tree, tree), writtenBy(git, changes, plan)]);
  const renamed = new Map(files.map(({ input }) => [input.path, input.paths]));
  const rows = [...new Set([...fromPlan.keys(), ...plan.stages.keys()])].map((path) => {
    const merged = fromPlan.has(path) ? fromPlan.get(path)?.before : planned.merged(path);
    const sideOf = (side: Side): TreeEntry | undefined => {
      const file = changes.changed.get(renamed.get(path)?.[side] ?? path);
      return file || changes.fromOurs.has(path) ? file?.[side] : merged;
    };
    return { path, merged, entry: fromPlan.has(path) ? fromPlan.get(path)?.after : merged, ...pairOf(sideOf) };
  });
  const ids = rows.flatMap(({ merged, entry, ours, theirs }) =>
    [merged, entry, ours, theirs].flatMap((own) => (own && isRegularFile(own) ? own.id : [])),
  );
  await fetchMissing(git, config, ids);
  const small = [...(await readSizes(git, ids))].flatMap(([id, size]) => (size <= MAX_FILE_BYTES ? id : []));
  const [blobs, attributes] = await Promise.all([
    readBlobs(git, small),
    readAttributes(
      git,
      rows.map(({ path }) => path),
      config,
    ),
  ]);
  const textOf = (entry: TreeEntry | undefined): string | undefined => {
    const bytes = entry && blobs.get(entry.id);
    return entry ? bytes && decode(bytes)?.text : "";
  };

  return rows.map((row) => {
    const { path, entry } = row;
    const [merged, text, ours, theirs] = [row.merged, entry, row.ours, row.theirs].map(textOf);
    const own = { ours: ours ?? "", theirs: theirs ?? "" };
    const size = attributes.get(path)?.markerSize ?? DEFAULT_MARKERS.size;
    const conflicts = plan.stages.has(path) ? conflictsMarkedIn(merged ?? "", size, own) : [];
    const markers = leftoverMarkers(text ?? "", own, size);
    const repaired = plan.report.repairs.flatMap((repair) => (repair.path === path ? repair.texts.after : []));
    const isText = [merged, text, ours, theirs].every((one) => one !== undefined);
    // Whether a new file follows a folder that the other side moved is the user's to say.
    const isRelocated = !row.merged && !changes.changed.get(path)?.base;
    const isOpen = markers.length > 0 || isRelocated || (plan.stages.has(path) && conflicts.length === 0);
    return {
      path,
      entry,
      own,
      markers,
      bytes: entry && blobs.get(entry.id),
      text: text ?? "",
      settled:
        isText && !isOpen
          ? pairOf((side) => withConflictsReplaced(merged ?? "", conflicts, (one) => one[side]).text)
          : undefined,
      rewritten: pairOf((side) => [...repaired, ...conflicts.map((one) => one[side])].join("")),
      keptOf:
        isText || isOpen
          ? undefined
          : SIDES.find((side) => sameEntry(row[side], entry) && !sameEntry(row.merged, entry)),
    };
  });
}

const faultsOfText = (differing: readonly Differing[]): Located<ResolutionFault>[] => [
  ...differing.flatMap(({ path, markers }) =>
    markers.map((lines) => ({ ...placeOf(path, lines), finding: { kind: "marker" as const } })),
  ),
  ...droppedChanges(differing),
  ...differing.flatMap(({ path, keptOf }): Located<ResolutionFault> | [] =>
    keptOf ? { ...wholeFile(path), finding: { kind: "dropped", by: otherSide(keptOf), removed: "", added: "" } } : [],
  ),
];

function halvesLeftOutOf({ report }: Plan, differing: readonly Differing[]): Located<ResolutionNote>[] {
  const resolved = new Map(differing.map((file) => [file.path, file]));
  return report.conflicts.flatMap(({ path, texts, startLine }) => {
    const file = resolved.get(path);
    if (!texts || !file?.settled || startLine === 0) return [];
    return halvesLeftOut(texts, file.text).map((by) => {
      const kept = withLineFeeds(file.text).indexOf(texts[otherSide(by)] || "\0");
      const start = splitLines(withLineFeeds(file.text).slice(0, Math.max(0, kept))).length;
      const place =
        kept < 0 ? wholeFile(path) : placeOf(path, { start, end: start + splitLines(texts[otherSide(by)]).length });
      return { ...place, finding: { kind: "half-left-out" as const, by } };
    });
  });
}

/** Names, for each dropped change, the commit that made it. */
async function withAuthors(
  git: Git,
  inputs: MergeInputs,
  plan: Plan,
  faults: readonly Located<ResolutionFault>[],
): Promise<Verification["faults"]> {
  const history = new History(git, inputs, plan.report.moves);
  const traced = [];
  for (const [at, fault] of faults.entries()) {
    const { finding } = fault;
    const isTraced = finding.kind === "dropped" && at < MAX_CONFLICTS_TRACED;
    const texts = isTraced ? seenFrom(finding.by, finding.removed, finding.added, "") : undefined;
    traced.push({
      ...fault,
      commit: isTraced ? await history.lastToWrite({ ...fault, texts }, finding.by).catch(() => undefined) : undefined,
    });
  }
  return traced;
}

export async function verifyTree(
  git: Git,
  inputs: MergeInputs,
  tree: string,
  options: PlanOptions,
): Promise<Verification> {
  const settings = { ...options.settings(inputs.config), accepts: false, favoured: undefined };
  const plan = await planOn(git, inputs, { ...options, settings: () => settings, namesCommits: false });
  options.observer?.phase?.("Checking the resolution");
  const documents = new Documents(installedGrammars);
  const edited = new Set((await changesBetween(git, plan.tree, tree)).keys());
  const { files } = await loadFiles(inputs, new Map(), settings.names !== "off", documents, edited);
  const differing = await differingFiles(git, inputs, plan, tree, files);

  const byPath = new Map(differing.map((file) => [file.path, file]));
  const planned = await writtenBy(git, inputs.changes, plan);
  const alike = files.flatMap(({ input }) => (byPath.has(input.path) ? [] : (planned.merged(input.path)?.id ?? [])));
  const blobs = await readBlobs(
    git,
    alike.filter((id) => !inputs.contents.blobs.has(id)),
  );
  const resolved = (path: string): ResolvedFile | undefined => {
    const id = planned.merged(path)?.id ?? "";
    const bytes = byPath.has(path) ? byPath.get(path)?.bytes : (inputs.contents.blobs.get(id) ?? blobs.get(id));
    return bytes && { bytes, hasMarkers: !!byPath.get(path)?.markers.length };
  };
  const unchanged = new UnchangedFilesInGit(git, tree, pathsOf(files), inputs.config);
  const judged = await unchanged.feed(judgeResolution(files, resolved, unchanged, { settings, documents }));

  return {
    voice: await voiceOf(git, inputs.request),
    faults: await withAuthors(git, inputs, plan, [...faultsOfText(differing), ...judged.faults]),
    notes: [...halvesLeftOutOf(plan, differing), ...judged.notes],
  };
}
