/** The report as one HTML page that needs nothing else. Pure and deterministic. */
import { createHash } from "node:crypto";
import { type Pair, pairOf } from "../../text/sides.js";
import { withoutSubject } from "../phrases.js";
import type { DetailedReport } from "../report.js";
import { enliven } from "./browser.js";
import { contents, type Group, groupsOf } from "./contents.js";
import { conflictDetail, moveDetail, repairDetail } from "./details.js";
import { type Entries, entriesOf } from "./entries.js";
import { html, Markup } from "./markup.js";
import { branch } from "./names.js";
import { picture } from "./picture.js";
import { STYLES } from "./styles.js";

const SCRIPT = `(${enliven})();`;

const hashSource = (text: string): string => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;

interface Assets {
  readonly styles: string;
  readonly script?: string;
}

/** Only this script and this style sheet may run, and nothing may be fetched, even if some text escaped escaping. */
const policy = ({ styles, script }: Assets): string =>
  `default-src 'none'; script-src ${script ? hashSource(script) : "'none'"}; style-src ${hashSource(styles)}; base-uri 'none'; form-action 'none'`;

export const pageOf = (title: string, assets: Assets, body: Markup): string =>
  html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${new Markup(policy(assets))}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<style>${new Markup(assets.styles)}</style>
</head>
<body>
${body}
</body>
</html>
`.source;

function header(groups: readonly Group[], isClean: boolean, labels: Pair<string>): Markup {
  const tallies = groups.map(({ id, title }) => html`<a class="tally ${id}" href="#${id}">${title}</a>`);
  return html`<header><h1>Merge of ${branch("theirs", labels)} into ${branch("ours", labels)}</h1>
<p>${isClean && html`<span class="tally clean">No conflicts</span>`}${tallies}</p><small>kinetic-merge</small></header>`;
}

const NOTHING_MOVED = html`<div class="blank"><h2>No change had to follow moved code</h2>
<p>Code that one side moved is shown here only if the other side changed it.</p></div>`;

function review(
  groups: readonly Group[],
  { moves, repairs, conflicts, suggestions }: Entries,
  labels: Pair<string>,
): Markup {
  const details = [
    ...conflicts.map((entry) => conflictDetail(entry, labels)),
    ...[...suggestions, ...repairs].map(repairDetail),
    ...moves.map((entry) => moveDetail(entry, labels)),
  ];
  return html`${contents(groups)}
<main>${moves.length > 0 && picture(moves, labels)}
<section id="detail" tabindex="0" aria-label="The chosen conflict, repair or move">${details.length > 0 ? details : NOTHING_MOVED}</section></main>
<script>${new Markup(SCRIPT)}</script>`;
}

/** `labels` are the names of our branch and theirs. */
export function renderPage(report: DetailedReport, labels: Pair<string>): string {
  const entries = entriesOf(report);
  const shortLabels = pairOf((side) => withoutSubject(labels[side]));
  const groups = groupsOf(report, entries, shortLabels);
  const main =
    groups.length > 0 ? review(groups, entries, shortLabels) : html`<main class="alone">${NOTHING_MOVED}</main>`;
  const body = html`${header(groups, report.conflicts.length === 0, labels)}\n${main}`;
  return pageOf(`Merge of ${labels.theirs} into ${labels.ours}`, { styles: STYLES, script: SCRIPT }, body);
}
