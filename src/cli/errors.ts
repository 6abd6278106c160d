export const EXIT = { merged: 0, conflicts: 1, usage: 2, failed: 3 } as const;

/** The command line, or a setting in Git's configuration, is wrong. */
export class UsageError extends Error {}
