/**
 * Delivers edits to moved sections, by rewriting both sides' versions of the files: at the destination the mover's
 * version gains the edits, and at the source the editor's version loses them. What is left merges file by file.
 *
 * Invariant: an edit is taken out of its source only after every destination has it, settled or in a conflict.
 */
import { applyEdits, type Edit, isDeletion, isInsertion, sideSpan } from "../diff/edits.js";
import { endsLine, linesOf, type Section, startsLine } from "../match/section.js";
import { type Chunk, conflict, isConflict, renderVersion } from "../merge/chunks.js";
import { lazy } from "../text/collections.js";
import { type Charset, canEncode, isAsciiText, readsAsLatin1 } from "../text/encoding.js";
import { isBlankText, Lines } from "../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES, type Side, type Sides, seenFrom } from "../text/sides.js";
import { hull, type Span } from "../text/span.js";
import { distinctiveWordsOf } from "../text/words.js";
import { type Cargo, editsIn } from "./cargo.js";
import { Draft } from "./draft.js";
import { describeExtent, type TextFile } from "./file.js";
import { Placeholders } from "./placeholders.js";
import { marginsOf, restylerFor } from "./restyle.js";
import type { Rivalry } from "./rivals.js";

/** A section that carried something. */
export interface Delivery {
  readonly mover: Side;
  readonly section: Section;
  readonly carried: { readonly edits: number; readonly deletions: number; readonly insertions: number };
  /** The section as the editor left it, and as it was merged. */
  readonly edited: string;
  readonly result: readonly Chunk[];
}

/** An edit that stays at its source although its section was found. */
export interface Obstacle {
  readonly file: number;
  /** The base's text of the section. */
  readonly text: string;
  readonly reason: string;
}

export interface Load {
  readonly section: Section;
  readonly cargo: Cargo | undefined;
}

/** Merges the three versions of a section, which may hold moves of their own. */
export type SectionMerger = (texts: Sides<string>) => readonly Chunk[];

const textOf = ({ text, start, end }: Section["source"]): string => text.text.slice(start, end);
const withoutLeadingBlanks = (text: string): string => text.replace(/^(?:[ \t\r]*\n)+/, "");

function withoutTrailingBlanks(text: string): string {
  const lines = new Lines(text);
  return lines.slice({ start: 0, end: lines.filledBefore(lines.count) + 1 });
}

function countCarried(base: Lines, edits: readonly Edit[]): Delivery["carried"] {
  const [deletions, insertions] = [
    edits.filter(isDeletion),
    edits.filter((edit) => isInsertion(edit) && !isBlankText(edit.text)),
  ];
  // Changes on one line, or on neighbouring lines, count as one edit.
  const lines = edits
    .filter((edit) => !isDeletion(edit) && !isInsertion(edit))
    .map((edit) => [base.lineAt(edit.start), base.lineAt(edit.end)]);
  return {
    edits: lines.filter(([first], at) => at === 0 || first > lines[at - 1][1] + 1).length,
    deletions: deletions.length,
    insertions: insertions.length,
  };
}

export class Migration {
  readonly placeholders = new Placeholders();
  readonly deliveries: Delivery[] = [];
  readonly obstacles: Obstacle[] = [];
  /** Files of plain ASCII that received text in a legacy code page. */
  readonly adoptedCharsets = new Map<number, Charset>();
  private readonly drafts = new Map<number, Pair<Draft>>();
  private readonly editTexts = new Map<Edit, string>();
  private readonly delivered = new Map<Edit, { draft: Draft; base: string }>();
  private readonly undeliverable = new Set<Edit>();
  private readonly written: Pair<() => Set<string>>;

  constructor(
    private readonly files: readonly TextFile[],
    private readonly mergeSection: SectionMerger,
  ) {
    this.written = pairOf((side) => lazy(() => new Set(files.flatMap((file) => file.revisions[side].writtenLines()))));
  }

  rewrites(file: number): boolean {
    return SIDES.some((side) => this.drafts.get(file)?.[side].isChanged);
  }

  /** Both sides' versions of a file, if either was rewritten. */
  rewritten(file: number): Pair<string> | undefined {
    return this.rewrites(file) ? pairOf((side) => this.draft(file, side).toString()) : undefined;
  }

  /** `loads` share one destination: there are several where equal sources were condensed. */
  deliver(mover: Side, loads: readonly Load[]): void {
    const { target } = loads[0].section;
    const draft = this.draft(target.file, mover);
    const span = loads.map(({ section }): Span => section.target).reduce(hull);
    const edits = loads.flatMap(({ cargo }) => (cargo ? editsIn(cargo) : []));
    const sources = loads.map(({ section }) => this.draft(section.source.file, otherSide(mover)));
    const isOpen = loads.every(
      ({ section, cargo }, at) =>
        draft.isOpen(section.target) &&
        (!cargo || editsIn(cargo).every((edit) => this.editTexts.has(edit) || sources[at].isOpen(sideSpan(edit)))),
    );
    const versions =
      isOpen && draft.isOpen(span) ? loads.map((load, at) => this.editedVersion(load, sources[at])) : undefined;
    if (!versions || loads.some((load, at) => this.isBlocked(mover, load, versions[at]))) {
      for (const edit of edits) this.undeliverable.add(edit);
      return;
    }

    const results = loads.map((load, at) => this.merged(mover, load, versions[at]));
    if (
      !this.write(
        mover,
        loads[0].section,
        span,
        loads.length === 1 ? results[0] : this.condensed(mover, loads, results),
      )
    ) {
      for (const edit of edits) this.undeliverable.add(edit);
      return;
    }
    loads.forEach(({ section, cargo }, at) => {
      if (!cargo) return;
      for (const edit of editsIn(cargo))
        this.delivered.set(edit, { draft: sources[at], base: section.source.text.text.slice(edit.start, edit.end) });
      this.deliveries.push({
        mover,
        section,
        carried: countCarried(section.source.text, editsIn(cargo)),
        edited: versions[at],
        result: results[at],
      });
    });
  }

  /** Takes the delivered edits out of their sources. */
  finish(): void {
    for (const [edit, { draft, base }] of this.delivered) {
      if (this.undeliverable.has(edit)) continue;
      // Another section's edits may have been delivered into this edit since it was read. It then stays, to conflict.
      if (draft.isOpen(sideSpan(edit)) && draft.read(sideSpan(edit)) === this.editTexts.get(edit))
        draft.replace(sideSpan(edit), base, edit.start);
    }
  }

  /** Leaves an insertion where it is, as a conflict. */
  strand(file: number, editor: Side, edit: Edit, reason: string): void {
    const draft = this.draft(file, editor);
    if (this.files[file].frozen || !draft.isOpen(sideSpan(edit))) return;
    draft.replace(
      sideSpan(edit),
      this.placeholders.fold([conflict(seenFrom(editor, "", draft.read(sideSpan(edit)), ""), reason)]),
    );
  }

  settleRivalry({ sections, agree }: Rivalry): void {
    const drafts = pairOf((side) => this.draft(sections[side].target.file, side));
    const spans = pairOf((side) => sections[side].target.text.offsetsOf(linesOf(sections[side].target)));
    if (SIDES.some((side) => this.files[sections[side].target.file].frozen || !drafts[side].isOpen(spans[side])))
      return;
    const texts = pairOf((side) => drafts[side].read(spans[side]));
    const { source } = sections.ours;
    if (!agree) {
      const places = pairOf((side) =>
        describeExtent(this.files[sections[side].target.file].paths[side], sections[side].target),
      );
      const reason = `both sides moved ${describeExtent(this.files[source.file].paths.base, source)}: ours to ${places.ours}, theirs to ${places.theirs}`;
      for (const side of SIDES)
        drafts[side].replace(
          spans[side],
          this.placeholders.fold([conflict(seenFrom(side, "", texts[side], ""), reason)]),
        );
      return;
    }
    const isWhole = SIDES.every((side) => startsLine(sections[side].source) && endsLine(sections[side].source));
    const sameSource = SIDES.every((side) => textOf(sections[side].source) === textOf(source));
    if (texts.ours === texts.theirs || !isWhole || !sameSource) return;
    const result = this.mergeSection({ base: restylerFor(sections.ours)(textOf(source)), ...texts });
    const folded = this.placeholders.fold(result);
    for (const side of SIDES) drafts[side].replace(spans[side], folded);
    this.deliveries.push({
      mover: "ours",
      section: sections.ours,
      carried: { edits: 1, deletions: 0, insertions: 0 },
      edited: texts.theirs,
      result,
    });
  }

  private draft(file: number, side: Side): Draft {
    let drafts = this.drafts.get(file);
    if (!drafts) {
      drafts = pairOf((own) => new Draft(this.files[file].revisions[own].side.text));
      this.drafts.set(file, drafts);
    }
    return drafts[side];
  }

  private editedVersion({ section: { source }, cargo }: Load, draft: Draft): string {
    if (!cargo) return textOf(source);
    const current = (edit: Edit): Edit => {
      if (!this.editTexts.has(edit)) this.editTexts.set(edit, draft.read(sideSpan(edit)));
      return { ...edit, text: this.editTexts.get(edit) as string };
    };
    const base = source.text.text;
    let body = applyEdits(base, source, cargo.inside.map(current));
    // A deletion at an edge takes the blank lines that set it off from the rest.
    if (cargo.inside.some((edit) => isDeletion(edit) && edit.start === source.start)) body = withoutLeadingBlanks(body);
    if (cargo.inside.some((edit) => isDeletion(edit) && edit.end === source.end)) body = withoutTrailingBlanks(body);
    const before =
      cargo.before.length > 0
        ? applyEdits(base, { start: cargo.before[0].start, end: source.start }, cargo.before.map(current))
        : "";
    const after = applyEdits(
      base,
      { start: source.end, end: cargo.after.at(-1)?.end ?? source.end },
      cargo.after.map(current),
    );
    return withoutLeadingBlanks(before) + body + withoutTrailingBlanks(after);
  }

  private isBlocked(mover: Side, { section: { source, target }, cargo }: Load, edited: string): boolean {
    if (!cargo) return false;
    const [from, to] = [this.files[source.file], this.files[target.file]];
    const place = describeExtent(to.paths[mover], target);
    const block = (why: string): true => {
      this.obstacles.push({
        file: source.file,
        text: textOf(source),
        reason: `this code moved to ${place}, but ${why}`,
      });
      return true;
    };
    if (from.frozen || !from.exists[otherSide(mover)]) return true;
    if (to.frozen) return block(to.frozen);
    if (isBlankText(edited) && this.reappears(otherSide(mover), source)) return true;

    const carried = editsIn(cargo)
      .map((edit) => edit.text)
      .join("");
    const charset = this.adoptedCharsets.get(target.file) ?? to.charset;
    if (isAsciiText(carried) || from.charset === charset) return false;
    if (from.charset === "legacy" && charset === "ascii") this.adoptedCharsets.set(target.file, "legacy");
    else if (charset === "ascii") this.adoptedCharsets.set(target.file, "utf-8");
    else if (
      !canEncode(carried, charset) ||
      (charset === "legacy" && !readsAsLatin1(target.text.text)) ||
      (from.charset === "legacy" && !readsAsLatin1(carried + source.text.text))
    ) {
      return block("the change cannot be written in that file's encoding");
    }
    return false;
  }

  /** Whether a side that seems to have deleted a section has in fact written most of it somewhere else. */
  reappears(side: Side, source: Section["source"]): boolean {
    const lines = source.text.contents(linesOf(source)).filter((line) => distinctiveWordsOf(line).length > 0);
    return 2 * lines.filter((line) => this.written[side]().has(line)).length >= lines.length;
  }

  /** The destination's whole lines, merged. */
  private merged(mover: Side, { section }: Load, edited: string): readonly Chunk[] {
    const restyle = restylerFor(section);
    const [head, tail] = marginsOf(section);
    const moved = this.draft(section.target.file, mover).read(section.target);
    const [base, own, other] = [restyle(textOf(section.source)), moved, restyle(edited)].map(
      (text) => head + text + tail,
    );
    const from = describeExtent(this.files[section.source.file].paths.base, section.source);
    return this.mergeSection(seenFrom(mover, base, own, other)).map((chunk) =>
      isConflict(chunk) ? { ...chunk, reason: `${chunk.reason}, in code moved from ${from}` } : chunk,
    );
  }

  /** One destination can stand for several sources only if they were all edited alike. */
  private condensed(mover: Side, loads: readonly Load[], results: readonly (readonly Chunk[])[]): readonly Chunk[] {
    const { text } = loads[0].section.target;
    const spans = loads.map(({ section }) => text.offsetsOf(linesOf(section.target)));
    const whole = spans.reduce(hull);
    const widened = results.map((chunks, at): Chunk[] => [
      { kind: "settled", text: text.text.slice(whole.start, spans[at].start) },
      ...chunks,
      { kind: "settled", text: text.text.slice(spans[at].end, whole.end) },
    ]);
    const original = text.text.slice(whole.start, whole.end);
    const variants = new Set(widened.map((chunks) => renderVersion(chunks, otherSide(mover))));
    if (variants.size === 1) return widened[0];
    const keepsOriginal = variants.delete(original) || results.some((chunks) => chunks.some(isConflict));
    const [own, ...others] = keepsOriginal ? [original, ...variants] : variants;
    const sources = loads
      .map(({ section: { source } }) => describeExtent(this.files[source.file].paths.base, source))
      .join(" and ");
    return [
      conflict(
        seenFrom(mover, original, own, others.join("")),
        `${sources} became this one copy, but were not edited alike`,
      ),
    ];
  }

  /** `chunks` are whole lines. Only the section's own part is replaced where possible, as others may share its lines. */
  private write(mover: Side, section: Section, span: Span, chunks: readonly Chunk[]): boolean {
    const { file, text } = section.target;
    const draft = this.draft(file, mover);
    const lines = text.linesOf(span);
    const whole = text.offsetsOf(lines);
    const [head, tail] = [text.text.slice(whole.start, span.start), text.text.slice(span.end, whole.end)];
    const folded = this.placeholders.fold(chunks);
    if (folded === "") {
      const blanks = text.withBlanks(lines);
      const isLast = blanks.end === text.count || text.depth(blanks.end) < text.leastDepth(lines);
      const gone =
        isLast ||
        (blanks.start === lines.start && lines.start > 0 && text.depth(lines.start - 1) >= text.leastDepth(lines))
          ? { start: blanks.start, end: lines.end }
          : { start: lines.start, end: blanks.end };
      const offsets = text.offsetsOf(gone);
      draft.replace(
        draft.isOpen(offsets) && draft.read(offsets).trim() === draft.read(span).trim() ? offsets : span,
        "",
      );
    } else if (folded.length >= head.length + tail.length && folded.startsWith(head) && folded.endsWith(tail)) {
      draft.replace(span, folded.slice(head.length, folded.length - tail.length));
    } else if (draft.isOpen(whole) && draft.read(whole) === head + draft.read(span) + tail)
      draft.replace(whole, folded);
    else return false;
    return true;
  }

  /** The editor deleted the section's whole file, which says too little about code that had left it. */
  contestDeletedFile(mover: Side, section: Section): void {
    const [from, to] = [this.files[section.source.file], this.files[section.target.file]];
    const draft = this.draft(section.target.file, mover);
    const span = section.target.text.offsetsOf(linesOf(section.target));
    if (from.frozen || to.frozen || !draft.isOpen(span) || this.reappears(otherSide(mover), section.source)) return;
    const reason = `this code was moved from ${from.paths.base}, which the other side deleted`;
    draft.replace(
      span,
      this.placeholders.fold([
        conflict(
          seenFrom(mover, restylerFor(section)(textOf(section.source)).replace(/(?<!\n)$/, "\n"), draft.read(span), ""),
          reason,
        ),
      ]),
    );
  }
}
