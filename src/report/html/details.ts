/** What the page shows of the chosen move, repair or conflict. */

import { TextDiff } from "../../diff/text-diff.js";
import type { Lines } from "../../text/lines.js";
import { otherSide, type Pair, pairOf, SIDES, type Sides } from "../../text/sides.js";
import { counted, describeCarried, describeCommit } from "../phrases.js";
import { comparison } from "./comparison.js";
import type { ConflictEntry, MoveEntry, RepairEntry } from "./entries.js";
import { addedBy, linesOfSection, removedBy } from "./marks.js";
import { html, type Markup, shown } from "./markup.js";
import { branch, fullPlace, shortPlace } from "./names.js";

function moveComparison({ move: { side, from, to, texts }, conflicts }: MoveEntry, labels: Pair<string>): Markup {
  const [base, moved, edited, result] = [texts.base, texts.moved, texts.edited, texts.result].map(linesOfSection);
  const edit = new TextDiff(base, edited);
  // A conflict can draw in lines around the section, and then its place no longer tells where it begins.
  const fillsItsPlace = result.count === to.endLine - to.startLine + 1;
  return comparison(
    [
      {
        heading: html`Base ${shortPlace(from)}`,
        lines: base,
        marks: removedBy(edit),
        change: "removed",
        firstLine: from.startLine,
        whenEmpty: "nothing",
      },
      {
        heading: html`Edit ${branch(otherSide(side), labels)}`,
        lines: edited,
        marks: addedBy(edit),
        change: "added",
        whenEmpty: "deleted",
      },
      {
        heading: html`Result ${shortPlace(to)}`,
        lines: result,
        marks: addedBy(new TextDiff(moved, result)),
        change: "added",
        firstLine: fillsItsPlace ? to.startLine : undefined,
        hasMarkers: conflicts.length > 0,
        whenEmpty: "deleted",
      },
    ],
    edited.count > 0 ? edited : base,
  );
}

function conflictComparison(
  texts: Sides<string>,
  { conflict: { context }, suggestion }: ConflictEntry,
  labels: Pair<string>,
): Markup {
  const inContext = (text: string): Lines => linesOfSection(context ? context.above + text + context.below : text);
  const base = inContext(texts.base);
  const diffs = pairOf((side) => new TextDiff(base, inContext(texts[side])));
  const sides = SIDES.map((side) => ({
    heading: html`${side === "ours" ? "Ours" : "Theirs"} ${branch(side, labels)}`,
    lines: diffs[side].side,
    marks: addedBy(diffs[side]),
    change: "added" as const,
    whenEmpty: "nothing here",
  }));
  const marks = removedBy(diffs.ours, diffs.theirs);
  const suggested = (suggestion ? [new TextDiff(base, linesOfSection(suggestion.inContext))] : []).map((diff) => ({
    heading: "Suggestion",
    lines: diff.side,
    marks: addedBy(diff),
    change: "added" as const,
    whenEmpty: "nothing here",
  }));
  return comparison(
    [{ heading: "Base", lines: base, marks, change: "removed", whenEmpty: "nothing here" }, ...sides, ...suggested],
    suggested[0]?.lines ?? base,
  );
}

/** A long section can hold dozens of conflicts, whose links would push its code off the screen. */
const MOST_LINKS = 3;

function related(links: readonly Markup[], noun: string): Markup {
  const items = links.map((link) => html`<li>${link}</li>`);
  if (links.length <= MOST_LINKS) return html`${links.length > 0 && html`<ul class="related">${items}</ul>`}`;
  return html`<details class="related"><summary>Overlaps ${counted(links.length, noun)}</summary><ul>${items}</ul></details>`;
}

export function moveDetail(entry: MoveEntry, labels: Pair<string>): Markup {
  const { side, from, to, carried } = entry.move;
  const links = entry.conflicts.map(
    ({ id, conflict }) => html`<a href="#${id}">Conflict at ${shortPlace(conflict)}</a>: ${shown(conflict.reason)}`,
  );
  return html`<article id="${entry.id}" data-ribbons="${entry.id}">
<h2><span class="tag ${side}">Move</span> ${fullPlace(from)} → ${fullPlace(to)}</h2>
<p>${branch(side, labels)} moved this, and it carried ${describeCarried(carried)} from ${branch(otherSide(side), labels)}</p>
${related(links, "conflict")}${moveComparison(entry, labels)}</article>\n`;
}

export function repairDetail({ id, repair, kind }: RepairEntry): Markup {
  const [before, after] = [repair.texts.before, repair.texts.after].map(linesOfSection);
  const change = new TextDiff(before, after);
  const table = comparison(
    [
      {
        heading: `Without the ${kind === "Repair" ? "repair" : "suggestion"}`,
        lines: before,
        marks: removedBy(change),
        change: "removed",
        whenEmpty: "nothing",
      },
      {
        heading: html`${kind === "Suggestion" ? kind : "Result"} ${shortPlace(repair)}`,
        lines: after,
        marks: addedBy(change),
        change: "added",
        firstLine: repair.startLine,
        whenEmpty: "deleted",
      },
    ],
    after.count > 0 ? after : before,
  );
  return html`<article id="${id}">
<h2><span class="tag repairs">${kind}</span> ${fullPlace(repair)}</h2>
<p class="reason">${shown(repair.description)}</p>
${table}</article>\n`;
}

export function conflictDetail(entry: ConflictEntry, labels: Pair<string>): Markup {
  const { id, conflict, moves, suggestion } = entry;
  const commits = (conflict.commits ?? []).map(
    (commit) => html`<p class="note">${shown(describeCommit(commit, labels))}</p>`,
  );
  const offer =
    suggestion && html`<p>Suggestion: ${shown(suggestion.description)}. <code>--accept</code> takes it.</p>`;
  const links = moves.map(
    ({ id, move }) => html`<a href="#${id}">See the move from ${shortPlace(move.from)} to ${shortPlace(move.to)}</a>`,
  );
  const body = conflict.texts
    ? conflictComparison(conflict.texts, entry, labels)
    : html`<p class="note">This conflict is over a path, or a file that was not read as text, so there are no lines to compare.</p>`;
  return html`<article id="${id}" data-ribbons="${moves.map((move) => move.id).join(" ")}">
<h2><span class="tag conflicted">Conflict</span> ${fullPlace(conflict)}</h2>
<p class="reason">${shown(conflict.reason)}</p>
${offer}${commits}${related(links, "move")}${body}</article>\n`;
}
