/** The page's style sheet. Nothing in it depends on the report. */
import { DEEPEST_HANG, TAB_SIZE } from "./comparison.js";

/** Each colour in light, then in dark. Blue and amber stay apart for readers who confuse red and green. */
const COLOURS = {
  paper: ["#ffffff", "#14171c"],
  panel: ["#f5f6f8", "#1b1f26"],
  rule: ["#dadee5", "#323945"],
  ink: ["#1c222b", "#e3e7ee"],
  muted: ["#566070", "#a0aab9"],
  ours: ["#1d5fc4", "#7db1ff"],
  theirs: ["#8f5500", "#eab35c"],
  alarm: ["#bd2438", "#ff8d98"],
  unreviewed: ["#7a3cb8", "#cfa5ff"],
  calm: ["#176f3c", "#6fd598"],
  "removed-line": ["#fff0f0", "#2e1d22"],
  "removed-token": ["#ffc3c6", "#722d37"],
  "added-line": ["#eaf9ee", "#172a21"],
  "added-token": ["#a9e8bb", "#215c39"],
} as const;

const palette = (scheme: 0 | 1): string =>
  Object.entries(COLOURS)
    .map(([name, values]) => `--${name}: ${values[scheme]};`)
    .join(" ");

const tint = (percent: number): string => `color-mix(in srgb, var(--accent) ${percent}%, var(--paper))`;

const FOUNDATION = `
:root { ${palette(0)} color-scheme: light dark; --accent: var(--muted);
  --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, "Liberation Mono", monospace; }
@media (prefers-color-scheme: dark) { :root { ${palette(1)} } }
* { box-sizing: border-box; }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / clamp(250px, 22vw, 380px) minmax(0, 1fr);
  background: var(--paper); color: var(--ink);
  font: 14px/1.45 system-ui, -apple-system, "Segoe UI", "Liberation Sans", sans-serif; }
h1, h2, p, ul { margin: 0; padding: 0; font-size: inherit; list-style: none; }
a { color: inherit; }
b, h1, h2, th, strong { font-weight: 600; }
small, .note { color: var(--muted); font-size: 12px; }
summary { cursor: pointer; }
summary h2 { display: inline; }
:focus-visible { outline: 2px solid var(--ink); outline-offset: -2px; }
.ours { --accent: var(--ours); }
.theirs { --accent: var(--theirs); }
.warnings, #warnings, .repairs, .suggestions, .settled { --accent: var(--unreviewed); }
.conflicted, .conflicts { --accent: var(--alarm); }
.branch { padding: 1px 6px; border-radius: 5px; background: ${tint(12)}; color: var(--accent); font-weight: 600; overflow-wrap: anywhere; }
.place { color: var(--muted); font-weight: 400; overflow-wrap: anywhere; }
.place b { color: var(--ink); }
nav .lines, article h2 .place { display: inline-block; }
.unseen { margin: 0 1px; padding: 0 3px; border-radius: 3px; background: var(--alarm); color: var(--paper);
  font: 600 10px var(--mono); white-space: nowrap; unicode-bidi: isolate; }
.blank { margin: 18vh auto 0; padding: 0 20px; text-align: center; color: var(--muted); }
.blank h2 { margin-bottom: 4px; font-size: 18px; color: var(--ink); }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; align-items: center; gap: 8px 20px; padding: 12px 16px;
  border-bottom: 1px solid var(--rule); }
header h1 { font-size: 17px; }
header p { display: flex; flex: auto; flex-wrap: wrap; gap: 6px; }
.tally { padding: 2px 10px; border: 1px solid ${tint(40)}; border-radius: 99px; color: var(--accent);
  font-size: 13px; font-weight: 600; text-decoration: none; }
a.tally:hover { background: ${tint(12)}; }
main { display: flex; flex-direction: column; }
main.alone { grid-column: 1 / -1; }`;

const CONTENTS = `
nav { display: flex; flex-direction: column; border-right: 1px solid var(--rule); background: var(--panel); font-size: 13px; }
#filter { margin: 12px 12px 4px; padding: 6px 10px; border: 1px solid var(--rule); border-radius: 6px;
  background: var(--paper); color: inherit; font: inherit; }
#filter::placeholder { color: var(--muted); }
#lists { flex: auto; overflow: auto; padding-bottom: 12px; }
#lists summary { position: sticky; top: 0; padding: 10px 16px 6px; background: var(--panel); color: var(--muted);
  font-size: 11px; letter-spacing: 0.06em; text-transform: uppercase; }
#conflicts summary { color: var(--alarm); }
#lists .note:not(:empty) { padding: 2px 16px 4px; }
#lists li > * { display: block; margin: 0 8px 4px; padding: 6px 10px; border-left: 3px solid ${tint(60)};
  border-radius: 0 6px 6px 0; text-decoration: none; overflow-wrap: anywhere; }
#lists #settled li > * { margin-bottom: 0; padding-block: 2px; border-color: transparent; padding-left: 5px; }
#lists a:hover { background: ${tint(7)}; }
#lists a[aria-current] { border-color: var(--accent); background: ${tint(13)}; }
#lists .to { display: inline-block; color: var(--muted); }
#lists small { display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: 3; overflow: hidden; }
#lists strong { color: var(--alarm); }
.keys { display: flex; flex-wrap: wrap; gap: 4px 12px; padding: 8px 14px; border-top: 1px solid var(--rule); color: var(--muted); font-size: 11px; }
kbd { padding: 0 4px; border: 1px solid var(--rule); border-radius: 4px; background: var(--paper); font-family: var(--mono); }
:root:not(.live) :is(#filter, .keys) { display: none; }`;

const PICTURE = `
#picture { flex: none; border-bottom: 1px solid var(--rule); }
#picture > summary { padding: 12px 20px; overflow: hidden; }
.legend { float: right; color: var(--muted); font-size: 12px; }
.key { margin-left: 16px; }
.key::before { content: ""; display: inline-block; width: 18px; height: 10px; margin-right: 6px;
  border: 1px solid var(--accent); background: ${tint(30)}; }
.key.conflicted::before { border-style: dashed; background: none; }
.ends { display: flex; justify-content: center; margin: 0 20px; color: var(--muted);
  font-size: 11px; letter-spacing: 0.06em; text-transform: uppercase; }
.ends span { flex: 0 0 44%; text-align: center; }
#canvas { max-height: 33vh; overflow: auto; padding: 6px 20px 16px; }
#canvas > svg { display: block; min-width: 640px; }
.bar { fill: var(--panel); stroke: var(--rule); }
.file { display: flex; flex-direction: column; justify-content: space-around; height: 100%; padding: 0 10px; font-size: 13px; line-height: 16px; }
.file.source { text-align: right; }
.file b, .file small { display: block; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
/* Right to left, so that a long folder loses its beginning rather than its end. */
.file small { direction: rtl; font-size: 11px; }
.file.destination small { text-align: left; }
.ribbon { outline: none; }
.ribbon path { fill: var(--accent); fill-opacity: 0.16; stroke: var(--accent); stroke-opacity: 0.45; vector-effect: non-scaling-stroke; }
.ribbon.ours path { fill: var(--ours); }
.ribbon.theirs path { fill: var(--theirs); }
.ribbon.conflicted path { stroke-dasharray: 5 3; stroke-opacity: 0.9; }
#canvas:not(.filtering) .ribbon:not(.chosen, :hover) .stubs + .band,
.filtering .stubs, .ribbon:is(.chosen, :hover) .stubs { display: none; }
.ribbon rect { fill: ${tint(28)}; stroke: var(--paper); }
.ribbon text { fill: var(--ink); font-size: 11px; text-anchor: middle; dominant-baseline: central; }
.ribbon:hover path { fill-opacity: 0.32; }
.ribbon.chosen path { fill-opacity: 0.5; stroke-opacity: 1; }
.ribbon.chosen rect { fill: var(--accent); stroke: none; }
.ribbon.chosen text { fill: var(--paper); font-weight: 600; }
.ribbon.filtered:not(.chosen) { visibility: hidden; }`;

const DETAIL = `
#detail { flex: auto; min-height: 0; overflow: auto; }
article { display: none; padding: 16px 20px 24px; }
article.chosen, :root:not(.live) article:target,
:root:not(.live) #detail:not(:has(:target)) article:first-child { display: block; }
article h2 { margin-bottom: 6px; font-size: 15px; font-weight: 400; }
article > p { overflow-wrap: anywhere; }
article > .note { margin-top: 12px; font-size: inherit; }
.tag { margin-right: 4px; padding: 2px 7px; border-radius: 4px; background: var(--accent); color: var(--paper);
  font-size: 11px; font-weight: 600; letter-spacing: 0.05em; text-transform: uppercase; vertical-align: 1px; }
.related { margin-top: 4px; color: var(--muted); font-size: 13px; }
.related li { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.related summary { color: var(--alarm); }
.related a { text-underline-offset: 3px; }`;

const hangs = Array.from(
  { length: DEEPEST_HANG + 1 },
  (_, depth) => `.hang-${depth} { text-indent: ${depth + 2}ch hanging; }`,
);

const COMPARISON = `
table { width: 100%; min-width: 640px; margin-top: 14px; border: solid var(--rule); border-width: 0 0 1px 1px;
  border-spacing: 0; table-layout: fixed; }
th, td { border-right: 1px solid var(--rule); text-align: left; vertical-align: top; }
th { position: sticky; top: 0; z-index: 1; padding: 7px 10px; border-block: 1px solid var(--rule); background: var(--panel); font-size: 13px; }
th > * { margin-left: 4px; }
th .place b { font-weight: 400; color: inherit; }
td { position: relative; height: 19px; padding: 0 6px 0 18px; font: 12px/19px var(--mono);
  white-space: pre-wrap; overflow-wrap: anywhere; tab-size: ${TAB_SIZE}; }
td[data-line] { padding-left: 50px; }
td::before, td::after { position: absolute; top: 0; color: var(--muted); text-indent: 0; white-space: pre; }
td[data-line]::before { content: attr(data-line); left: 0; width: 34px; font-size: 10.5px; text-align: right; }
td::after { left: 5px; }
td[data-line]::after { left: 38px; }
td.removed { background: var(--removed-line); }
td.added { background: var(--added-line); }
td.removed::after { content: "−"; color: var(--alarm); }
td.added::after { content: "+"; color: var(--calm); }
td.marker { --accent: var(--alarm); background: ${tint(13)}; color: var(--alarm); font-weight: 600; }
td.absent { background: var(--panel); color: var(--muted); }
del, ins { border-radius: 2px; text-decoration: none; }
del.tokens { background: var(--removed-token); }
ins.tokens { background: var(--added-token); }
del.layout { background: color-mix(in srgb, var(--removed-token) 40%, transparent); }
ins.layout { background: color-mix(in srgb, var(--added-token) 40%, transparent); }
.fold td { --accent: var(--ours); padding: 0; background: ${tint(7)}; color: var(--muted); font-family: inherit; }
.fold summary { padding: 2px 12px; }
.fold summary:hover { color: var(--ink); }
.fold:not(:has([open])) + tbody { display: none; }
[data-column="0"] td:not(:nth-child(1)), [data-column="1"] td:not(:nth-child(2)),
[data-column="2"] td:not(:nth-child(3)), .fold { -webkit-user-select: none; user-select: none; }
${hangs.join("\n")}`;

const OTHER_SCREENS = `
@media (max-width: 860px), (max-height: 480px) {
  body { display: block; height: auto; }
  nav { max-height: 45vh; border-right: 0; border-bottom: 1px solid var(--rule); }
}
@media (forced-colors: active) {
  del, ins { text-decoration: underline; }
  #lists a[aria-current] { outline: 1px dashed; }
}
`;

export const STYLES = [FOUNDATION, CONTENTS, PICTURE, DETAIL, COMPARISON, OTHER_SCREENS].join("");
