/** Gathers what the merged files say into the account of the merge. */

import { keyOfChange } from "../findings/changes.js";
import type { Note } from "../merge/chunks.js";
import type { Marked } from "../merge/markers.js";
import type { Account, Doubt } from "../report/account.js";
import type { Place } from "../report/report.js";
import { placeOf } from "../report/report.js";
import { groupBy } from "../text/collections.js";

/** A file's lines as they are written, under the name that they have there. */
export interface WrittenFile {
  readonly path: string;
  readonly marked: Marked;
}

type PlacedNote = Note & { readonly place: Place; readonly text: string };

export const notesIn = ({ path, marked }: WrittenFile): PlacedNote[] =>
  marked.notes.map(({ lines, note, text }) => ({ ...note, text, place: placeOf(path, lines) }));

/** A repair that adds an import in one place, and drops or rewrites something in another, is told once. */
export function repairsAmong(notes: readonly PlacedNote[]): Account["repairs"] {
  const made = groupBy(notes, (note) =>
    note.kind === "import" ? `${note.place.path} ${keyOfChange(note.change)}` : note,
  );
  return [...made.values()].flatMap((parts) => {
    const note = parts.find(({ text }) => text !== "") ?? parts[0];
    if (!("change" in note) || note.kind === "accepted") return [];
    const texts = { before: parts.map(({ before }) => before).join(""), after: note.text };
    return { kind: note.kind, change: note.change, ...note.place, texts };
  });
}

export const doubtsAmong = (notes: readonly PlacedNote[]): Doubt[] =>
  notes.flatMap((note) => ("finding" in note ? { finding: note.finding, place: note.place } : []));

export const suggestionsOnConflicts = ({ path, marked }: WrittenFile): Account["suggestions"] =>
  marked.suggestions.map(({ lines, suggestion }) => ({ ...placeOf(path, lines), ...suggestion, isAccepted: false }));

/** Those that were accepted, and those on warnings. */
export const suggestionsAmong = (notes: readonly PlacedNote[]): Account["suggestions"] =>
  notes.flatMap((note) => {
    const { place, text, before, suggestion } = note;
    if (note.kind === "accepted") return { ...place, change: note.change, text, isAccepted: true, before };
    return suggestion ? { ...place, ...suggestion, isAccepted: false, before } : [];
  });
