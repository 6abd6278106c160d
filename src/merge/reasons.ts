/** Why text is in conflict, in the words that the user reads. */
export const REASONS = {
  sameLines: "both sides changed these lines",
  sameText: "both sides changed the same text",
  sameValue: "both sides changed the same value",
  touching: "the two sides' changes touch",
  sameSpot: "both sides added different text at one spot",
  editedAndDeleted: "one side changed text that the other deleted",
  besideDeleted: "one side added text to what the other deleted",
  layout: "both sides changed the layout here",
  indentation: "one side re-indented the lines around the other's change, so its depth is unclear",
  repeated: "both sides added the same text, at different spots",
  context: "together the changes would move code into or out of a comment or string",
  brackets: "together the changes would unbalance the brackets",
  structure: "together the changes would break the block structure",
  removedName: (name: string): string => `one side removed "${name}" and the other newly uses it`,
  addedTwice: (name: string): string => `both sides added "${name}"`,
} as const;
