/** The list of everything in the report, with what needs a person first. */
import type { Pair } from "../../text/sides.js";
import { counted, describeCarried, describePlace } from "../phrases.js";
import type { DetailedReport, Place } from "../report.js";
import type { ConflictEntry, Entries, MoveEntry, RepairEntry } from "./entries.js";
import { html, type Markup, shown } from "./markup.js";
import { shortPlace } from "./names.js";

export interface Group {
  readonly id: string;
  /** `3 conflicts` */
  readonly title: string;
  readonly note?: string;
  readonly items: readonly Markup[];
}

/** The filter also finds the folders that an item leaves out. */
const item = (places: readonly Place[], content: Markup): Markup =>
  html`<li data-places="${places.map(describePlace).join(" ")}">${content}</li>\n`;

const conflictItem = ({ id, conflict }: ConflictEntry): Markup =>
  item(
    [conflict],
    html`<a class="conflicted" href="#${id}">${shortPlace(conflict)} <small>${shown(conflict.reason)}</small></a>`,
  );

const repairItem = ({ id, repair }: RepairEntry): Markup =>
  item(
    [repair],
    html`<a class="repairs" href="#${id}">${shortPlace(repair)} <small>${shown(repair.description)}</small></a>`,
  );

function moveItem({ id, move, conflicts }: MoveEntry, labels: Pair<string>): Markup {
  const warning = conflicts.length > 0 && html`<strong>in conflict</strong> · `;
  const note = html`${warning}${describeCarried(move.carried)} · moved by ${shown(labels[move.side])}`;
  return item(
    [move.from, move.to],
    html`<a class="${move.side}" href="#${id}">${shortPlace(move.from)} <span class="to">→ ${shortPlace(move.to)}</span> <small>${note}</small></a>`,
  );
}

/** Only the groups that have something in them. */
export function groupsOf(
  report: DetailedReport,
  { moves, repairs, conflicts, suggestions }: Entries,
  labels: Pair<string>,
): Group[] {
  const groups: Group[] = [
    { id: "conflicts", title: counted(conflicts.length, "conflict"), items: conflicts.map(conflictItem) },
    {
      id: "warnings",
      title: counted(report.warnings.length, "warning"),
      items: report.warnings.map((warning) => item([], html`<p>${shown(warning)}</p>`)),
    },
    { id: "suggestions", title: counted(suggestions.length, "suggestion"), items: suggestions.map(repairItem) },
    { id: "repairs", title: counted(repairs.length, "repair"), items: repairs.map(repairItem) },
    { id: "moves", title: counted(moves.length, "move"), items: moves.map((entry) => moveItem(entry, labels)) },
    {
      id: "settled",
      title: counted(report.settled.length, "combined place"),
      note: "Both sides changed these lines, and Git would have stopped here. They are worth a look.",
      items: report.settled.map((place) => item([place], html`<p>${shortPlace(place)}</p>`)),
    },
  ];
  return groups.filter(({ items }) => items.length > 0);
}

export function contents(groups: readonly Group[]): Markup {
  const lists = groups.map(
    ({ id, title, note, items }) =>
      html`<details id="${id}" open><summary><h2>${title}</h2></summary>${note && html`<p class="note">${note}</p>`}<ul>${items}</ul></details>`,
  );
  return html`<nav aria-label="Contents">
<input id="filter" type="search" placeholder="Filter by path or reason" aria-label="Filter by path or reason" autocomplete="off">
<div id="lists"><p id="matches" class="note" role="status"></p>${lists}</div>
<p class="keys"><span><kbd>j</kbd> <kbd>k</kbd> next, previous</span> <span><kbd>Enter</kbd> read</span> <span><kbd>/</kbd> filter</span></p>
</nav>`;
}
