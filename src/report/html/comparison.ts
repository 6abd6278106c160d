/** Writes versions of a text as one table, with their changes marked. */
import type { Lines } from "../../text/lines.js";
import { sizeOf } from "../../text/span.js";
import { counted } from "../phrases.js";
import type { Mark, Marks } from "./marks.js";
import { type Content, html, type Markup, shownCode } from "./markup.js";
import { alignRows, foldRows, type Row } from "./rows.js";

export interface Column {
  readonly heading: Content;
  readonly lines: Lines;
  readonly marks: Marks;
  readonly change: "removed" | "added";
  /** The number of its first line in its file, where that is known. */
  readonly firstLine?: number;
  /** Whether lines that look like conflict markers are such. */
  readonly hasMarkers?: boolean;
  /** What to say if it has no lines. */
  readonly whenEmpty: string;
}

export const TAB_SIZE = 4;
/** A wrapped line goes on below its own indentation, but no deeper than this, or little of the column would be left. */
export const DEEPEST_HANG = 20;

const MARKER = /^(?:={7}|([<|>])\1{6} .*)\r?\n$/s;

const isMarker = ({ lines, hasMarkers }: Column, line: number): boolean =>
  hasMarkers === true && MARKER.test(lines.line(line));

/** The length of the indentation that every line shares, which would only waste the narrow columns. */
function sharedMargin(columns: readonly Column[]): number {
  let margin: string | undefined;
  for (const column of columns) {
    for (let line = 0; line < column.lines.count; line++) {
      if (column.lines.isBlank(line) || isMarker(column, line)) continue;
      const indent = column.lines.indent(line);
      margin ??= indent;
      while (!indent.startsWith(margin)) margin = margin.slice(0, -1);
    }
  }
  return margin?.length ?? 0;
}

function markedCode({ lines, marks, change }: Column, line: number, margin: number): Content {
  const pieces: Content[] = [];
  let at = lines.starts[line] + margin;
  for (const { start, end, kind } of marks.get(line) ?? []) {
    const marked = { start: Math.max(at, start), end };
    if (sizeOf(marked) <= 0) continue;
    const code = shownCode(lines.text.slice(marked.start, end));
    pieces.push(
      shownCode(lines.text.slice(at, marked.start)),
      change === "removed" ? html`<del class="${kind}">${code}</del>` : html`<ins class="${kind}">${code}</ins>`,
    );
    at = end;
  }
  // A carriage return that ends a line is shown only where it is itself the change.
  return [pieces, shownCode(lines.text.slice(at, lines.starts[line + 1] - lines.ending(line).length))];
}

const changesContent = (mark: Mark): boolean => mark.kind !== "layout";

function cell(column: Column, line: number | undefined, margin: number): Markup {
  if (line === undefined) return html`<td class="absent"></td>`;
  const number = column.firstLine !== undefined && html` data-line="${column.firstLine + line}"`;
  if (isMarker(column, line)) return html`<td class="marker"${number}>${shownCode(column.lines.content(line))}</td>`;
  const depth = column.lines.indent(line).slice(margin).replaceAll("\t", " ".repeat(TAB_SIZE)).length;
  const tint = column.marks.get(line)?.some(changesContent) && ` ${column.change}`;
  const code = markedCode(column, line, margin);
  return html`<td class="hang-${Math.min(depth, DEEPEST_HANG)}${tint}"${number}>${code}</td>`;
}

/** Changes of layout keep a row in view only if there are no others, or a re-indented section would never fold. */
function changeTest(columns: readonly Column[]): (row: Row) => boolean {
  const isLayoutOnly = !columns.some(({ marks }) => [...marks.values()].some((own) => own.some(changesContent)));
  const isChanged = (column: Column, line: number): boolean =>
    isMarker(column, line) || (column.marks.get(line) ?? []).some((mark) => isLayoutOnly || changesContent(mark));
  return (row) => row.some((line, at) => line !== undefined && isChanged(columns[at], line));
}

/** The rows follow the lines of `hub`, which is the text of one of the columns. */
export function comparison(columns: readonly Column[], hub: Lines): Markup {
  const rows = alignRows(
    columns.map(({ lines }) => lines),
    hub,
  );
  const margin = sharedMargin(columns);
  const cells = (row: Row): Markup[] =>
    columns.map((column, at) =>
      column.lines.count === 0 && row === rows[0]
        ? html`<td class="absent"><i>${column.whenEmpty}</i></td>`
        : cell(column, row[at], margin),
    );
  const bodies = foldRows(rows, changeTest(columns)).map((run) => {
    const body = run.rows.map((row) => html`<tr>${cells(row)}</tr>`);
    if (!run.isFolded) return html`<tbody>${body}</tbody>`;
    const toggle = html`<details><summary>${counted(run.rows.length, "more line")}</summary></details>`;
    return html`<tbody class="fold"><tr><td colspan="${columns.length}">${toggle}</td></tr></tbody><tbody>${body}</tbody>`;
  });
  const headings = columns.map(({ heading }) => html`<th scope="col">${heading}</th>`);
  return html`<table><thead><tr>${headings}</tr></thead>${bodies}</table>`;
}
