/** A forecast as one page: a matrix of the branches, whose cells open what their merges would leave or mend. It has no script. */

import type { Pair } from "../../text/sides.js";
import type { Forecast, MergeVerdict, Prediction } from "../forecast.js";
import { needsAPerson } from "../forecast.js";
import { counted } from "../phrases.js";
import { EMPTY_REPORT } from "../report.js";
import { conflictDetail, moveDetail, repairDetail } from "./details.js";
import { entriesOf } from "./entries.js";
import type { Markup } from "./markup.js";
import { html, shown } from "./markup.js";
import { branch } from "./names.js";
import { pageOf } from "./page.js";
import { STYLES } from "./styles.js";

const MARKS: Readonly<Record<MergeVerdict, string>> = {
  clean: "·",
  settles: "S",
  conflicts: "C",
  breaks: "B",
  failed: "F",
};
const MEANINGS: Readonly<Record<MergeVerdict, string>> = {
  clean: "merges",
  settles: "Git stops, and kinetic-merge settles it",
  conflicts: "needs a person",
  breaks: "Git merges it, and the result is broken",
  failed: "cannot be merged at all",
};

const MATRIX_STYLES = `${STYLES}
body { height: auto; display: block; }
#matrix { overflow: auto; max-height: 70vh; margin: 16px; }
#matrix table { width: auto; border: 0; border-collapse: separate; border-spacing: 2px; table-layout: auto; font: inherit; }
#matrix th, #matrix td { padding: 0; border: 0; background: var(--paper); }
#matrix thead th { position: sticky; top: 0; text-align: center; color: var(--muted); }
#matrix tbody th { position: sticky; left: 0; padding-right: 12px; text-align: left; white-space: nowrap; font-weight: 400; }
#matrix td > * { display: block; min-width: 28px; line-height: 28px; border-radius: 4px; text-align: center; text-decoration: none; }
.verdict { background: color-mix(in srgb, var(--accent) 12%, var(--paper)); color: var(--accent); font-weight: 600; }
a.verdict:hover { outline: 2px solid var(--accent); }
.verdict.clean { --accent: var(--calm); }
.verdict.settles, a.verdict.clean { --accent: var(--theirs); }
.verdict.breaks { --accent: var(--unreviewed); }
.legend, .order { margin: 0 16px 8px; }
.legend span { display: inline-block; margin-right: 16px; }
.legend b { padding: 1px 7px; border-radius: 4px; }
.merge { display: none; border-top: 1px solid var(--rule); }
.merge:target, .merge:has(:target), .merge article { display: block; }
.merge > h2, .merge > p { margin: 12px 20px 0; overflow-wrap: anywhere; }
.merge > h2 { font-size: 17px; }`;

/** One merge: a branch into the target, or the second of a pair after the first. */
interface Cell {
  readonly id: string;
  readonly labels: Pair<string>;
  readonly prediction: Prediction;
}

const hasDetails = ({ verdict, report }: Prediction): boolean => verdict !== "clean" || report.warnings.length > 0;

function cellOf({ id, labels, prediction }: Cell): Markup {
  const { verdict } = prediction;
  const name = `${labels.theirs} with ${labels.ours}: ${verdict}`;
  return hasDetails(prediction)
    ? html`<td><a class="verdict ${verdict}" href="#${id}" aria-label="${name}" title="${name}">${verdict === "clean" ? "!" : MARKS[verdict]}</a></td>`
    : html`<td><span class="verdict clean">${MARKS.clean}</span></td>`;
}

function detailsOf({ id, labels, prediction: { verdict, report, error } }: Cell): Markup {
  const { conflicts, repairs, suggestions, moves } = entriesOf(report, `${id}-`);
  return html`<section class="merge" id="${id}">
<h2>${branch("theirs", labels)} with ${branch("ours", labels)}: ${verdict}</h2><p>${shown(error ?? MEANINGS[verdict])}</p>
${report.warnings.map((warning) => html`<p>Warning: ${shown(warning)}</p>`)}
${conflicts.map((entry) => conflictDetail(entry, labels))}${[...suggestions, ...repairs].map(repairDetail)}${moves.map((entry) => moveDetail(entry, labels))}
</section>\n`;
}

export function renderMatrix({ onto, branches, pairs, order }: Forecast): string {
  const positions = new Map(branches.map(({ name }, at) => [name, at]));
  const alone = branches.map(
    (prediction, at): Cell => ({ id: `branch-${at + 1}`, labels: { ours: onto, theirs: prediction.name }, prediction }),
  );
  const together = new Map(
    pairs.map((prediction): [string, Cell] => {
      const id = `pair-${prediction.names.map((name) => (positions.get(name) as number) + 1).join("-")}`;
      return [id, { id, labels: { ours: prediction.names[0], theirs: prediction.names[1] }, prediction }];
    }),
  );
  const lands = ({ verdict, report }: Prediction): boolean => verdict !== "failed" && report.conflicts.length === 0;
  const pairCell = (row: number, column: number): Markup => {
    if (row === column || !lands(branches[row]) || !lands(branches[column])) return html`<td></td>`;
    const cell = together.get(`pair-${Math.min(row, column) + 1}-${Math.max(row, column) + 1}`);
    return cellOf(cell ?? { ...alone[row], prediction: { verdict: "clean", report: EMPTY_REPORT } });
  };
  const rows = alone.map(
    (cell, row) =>
      html`<tr><th scope="row"><small>${row + 1}</small> ${shown(cell.labels.theirs)}</th>${cellOf(cell)}${branches.map((_, column) => pairCell(row, column))}</tr>\n`,
  );
  const legend = Object.entries(MEANINGS).map(
    ([verdict, meaning]) =>
      html`<span><b class="verdict ${verdict}">${MARKS[verdict as MergeVerdict]}</b> ${verdict}: ${meaning}</span>`,
  );
  return pageOf(
    `Forecast for ${onto}`,
    { styles: MATRIX_STYLES },
    html`<header><h1>Forecast for ${branch("ours", { ours: onto, theirs: "" })}</h1>
<p><span class="tally">${counted(pairs.filter(needsAPerson).length, "colliding pair")}</span></p><small>kinetic-merge</small></header>
<div id="matrix"><table><thead><tr><td></td><th scope="col">alone</th>${branches.map(({ name }, at) => html`<th scope="col" title="${name}">${at + 1}</th>`)}</tr></thead>
<tbody>${rows}</tbody></table></div>
<p class="legend">${legend}</p>
<p class="order">${order.length} of ${branches.length} can land with no stop${order.length > 0 && html`: ${shown(order.join(", "))}`}</p>
${[...alone, ...together.values()].filter(({ prediction }) => hasDetails(prediction)).map(detailsOf)}`,
  );
}
