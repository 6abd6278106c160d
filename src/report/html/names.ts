/** How files, places and branches are written on the page. */
import type { Pair, Side } from "../../text/sides.js";
import { describePlace } from "../phrases.js";
import type { Place } from "../report.js";
import { html, type Markup, shown } from "./markup.js";

/** The folder keeps its last slash, and is empty at the top of the tree. */
export function splitPath(path: string): { folder: string; name: string } {
  const cut = path.lastIndexOf("/") + 1;
  return { folder: path.slice(0, cut), name: path.slice(cut) };
}

/** `:10-42`, or nothing for a whole file. */
export const linesSuffix = (place: Place): string => describePlace({ ...place, path: "" });

const nameAndLines = (place: Place): Markup =>
  html`<b>${shown(splitPath(place.path).name)}</b><span class="lines">${linesSuffix(place)}</span>`;

export const fullPlace = (place: Place): Markup =>
  html`<bdi class="place" dir="ltr">${shown(splitPath(place.path).folder)}${nameAndLines(place)}</bdi>`;

/** For narrow spots. The folder is in the tooltip. */
export const shortPlace = (place: Place): Markup =>
  html`<bdi class="place" dir="ltr" title="${describePlace(place)}">${nameAndLines(place)}</bdi>`;

export const branch = (side: Side, labels: Pair<string>): Markup =>
  html`<bdi class="branch ${side}" title="${side}">${shown(labels[side])}</bdi>`;
