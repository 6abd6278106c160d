import type { Sides } from "../text/sides.js";

export const CONFLICT_STYLES = ["merge", "diff3", "zdiff3"] as const;

export type ConflictStyle = (typeof CONFLICT_STYLES)[number];

export interface MarkerStyle {
  readonly style: ConflictStyle;
  readonly size: number;
  readonly labels: Sides<string>;
}

export const DEFAULT_MARKERS: MarkerStyle = {
  style: "merge",
  size: 7,
  labels: { base: "base", ours: "ours", theirs: "theirs" },
};
