/** Draws the merge: source files on the left, destinations on the right, and a ribbon for each move. */
import { type Pair, SIDES } from "../../text/sides.js";
import { type Span, sizeOf } from "../../text/span.js";
import { counted, describeCarried, describePlace } from "../phrases.js";
import type { Place } from "../report.js";
import type { MoveEntry } from "./entries.js";
import { html, type Markup, shown } from "./markup.js";
import { branch, linesSuffix, splitPath } from "./names.js";
import { type Bar, layOutPicture } from "./picture-layout.js";

/** Across the picture, in hundredths of its width, so that it fills any window while its type keeps one size. */
const NAMES_WIDTH = 24;
const BAR_WIDTH = 8;
const BAR_LEFT = { source: NAMES_WIDTH, destination: 100 - NAMES_WIDTH - BAR_WIDTH };

const [BANDS_LEFT, BANDS_RIGHT] = [BAR_LEFT.source + BAR_WIDTH, BAR_LEFT.destination];
const STUB_WIDTH = 5;

/** About the pixels of the picture that are in view at once. */
const VIEW_HEIGHT = 240;
/** More ribbons than this that run out of view would hide all the others, so only their ends are drawn until asked for. */
const MOST_STEEP_RIBBONS = 40;

type End = keyof typeof BAR_LEFT;

/** A tall bar repeats its name, so that one is always in view. */
function file(bar: Bar, end: End): Markup {
  const { folder, name } = splitPath(bar.path);
  const extent = html`y="${bar.start}" height="${sizeOf(bar)}"`;
  const below = folder !== "" && html`<small><bdi dir="ltr">${shown(folder)}</bdi></small>`;
  const label = html`<div title="${bar.path}"><b>${shown(name)}</b>${below}</div>`;
  const labels = Array.from({ length: Math.ceil(sizeOf(bar) / VIEW_HEIGHT) }, () => label);
  return html`<rect class="bar" x="${BAR_LEFT[end]}%" width="${BAR_WIDTH}%" ${extent} rx="4"/>
<foreignObject x="${end === "source" ? 0 : 100 - NAMES_WIDTH}%" width="${NAMES_WIDTH}%" ${extent}>
<div class="file ${end}">${labels}</div></foreignObject>`;
}

function section(span: Span, place: Place, end: End): Markup {
  const lines = linesSuffix(place).slice(1);
  return html`<svg class="${end}" x="${BAR_LEFT[end]}%" y="${span.start}" width="${BAR_WIDTH}%" height="${sizeOf(span)}">
<rect width="100%" height="100%"/><text x="50%" y="50%">${lines}</text></svg>`;
}

function band(from: Span, to: Span): Markup {
  const upper = `M${BANDS_LEFT} ${from.start}C50 ${from.start} 50 ${to.start} ${BANDS_RIGHT} ${to.start}`;
  const lower = `V${to.end}C50 ${to.end} 50 ${from.end} ${BANDS_LEFT} ${from.end}Z`;
  return html`<path class="band" d="${upper}${lower}"/>`;
}

/** The two ends of a ribbon, each tapering towards the other. */
function stubs(from: Span, to: Span): Markup {
  const stub = (own: Span, other: Span, x: number, reach: number): string => {
    const tip = `${x + reach} ${other.start < own.start ? own.start - sizeOf(own) / 2 : own.end + sizeOf(own) / 2}`;
    const bend = x + reach / 2;
    return `M${x} ${own.start}Q${bend} ${own.start} ${tip}Q${bend} ${own.end} ${x} ${own.end}Z`;
  };
  return html`<path class="stubs" d="${stub(from, to, BANDS_LEFT, STUB_WIDTH)}${stub(to, from, BANDS_RIGHT, -STUB_WIDTH)}"/>`;
}

function legend(moves: readonly MoveEntry[], labels: Pair<string>): Markup {
  const movers = SIDES.filter((side) => moves.some(({ move }) => move.side === side));
  const keys = movers.map((side) => html`<span class="key ${side}">moved by ${branch(side, labels)}</span>`);
  const hasConflicts = moves.some(({ conflicts }) => conflicts.length > 0);
  return html`${keys}${hasConflicts && html`<span class="key conflicted">in conflict</span>`}`;
}

export function picture(moves: readonly MoveEntry[], labels: Pair<string>): Markup {
  const { sources, destinations, height } = layOutPicture(moves.map(({ move }) => move));
  const isSteep = (at: number): boolean =>
    Math.abs(sources.sections[at].start - destinations.sections[at].start) > VIEW_HEIGHT;
  const isCrowded = moves.filter((_, at) => isSteep(at)).length > MOST_STEEP_RIBBONS;
  const ribbons = moves.map(({ id, move, conflicts }, at) => {
    const [from, to] = [sources.sections[at], destinations.sections[at]];
    const tooltip = `${describePlace(move.from)} → ${describePlace(move.to)}, with ${describeCarried(move.carried)}`;
    const shapes = [isCrowded && isSteep(at) && stubs(from, to), band(from, to)];
    // The list leads to the same moves, so the keyboard is spared a stop at each ribbon.
    return html`<a id="ribbon-${id}" class="ribbon ${move.side}${conflicts.length > 0 && " conflicted"}" href="#${id}" tabindex="-1">
<title>${tooltip}</title><svg viewBox="0 0 100 ${height}" preserveAspectRatio="none">${shapes}</svg>
${section(from, move.from, "source")}${section(to, move.to, "destination")}</a>\n`;
  });
  const files = [
    sources.bars.map((bar) => file(bar, "source")),
    destinations.bars.map((bar) => file(bar, "destination")),
  ];
  const summary = `${counted(moves.length, "move")} from ${counted(sources.bars.length, "file")} to ${counted(destinations.bars.length, "file")}`;
  return html`<details id="picture" open>
<summary><h2>${summary}</h2><span class="legend">${legend(moves, labels)}</span></summary>
<div class="ends" aria-hidden="true"><span>In the base</span><span>In the result</span></div>
<div id="canvas" tabindex="0" role="img" aria-label="${summary}"><svg width="100%" height="${height}">${files}${ribbons}</svg></div>
</details>`;
}
