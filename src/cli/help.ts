import { DEFAULT_SETTINGS } from "../match/settings.js";

const { matchThreshold, minimumMatchSize, minimumAmbiguousMatchSize, ambiguousMatchesThreshold } = DEFAULT_SETTINGS;

/** Laid out by hand for 80 columns, since yargs gives each group its own column and tags every line with a type. */
export const HELP = `Merges a branch as git merge does, and carries edits along with code that moved.

Usage:
  kinetic-merge [<options>] <branch>
  kinetic-merge (--continue | --abort | --quit)
  kinetic-merge (--resolve | --status | --interactive)
  kinetic-merge --take (ours | theirs | both | suggestion) <path>[:<line>]...
  kinetic-merge --verify [<commit> | <range>]
  kinetic-merge --forecast [--onto <branch>] [--worktrees] [<branch>...]
  kinetic-merge --merge-tree [--merge-base <commit>] <ours> <theirs>
  kinetic-merge --paths <base> <ours> <theirs> --output <path>

Merging:
  --no-commit          Merge and stage, but do not commit
  --no-ff              Make a merge commit even for a fast-forward
  --dry-run            Say what would happen, and change nothing
  --resolve            Redo the merge, rebase step, cherry-pick, revert or
                       stash pop on which Git has stopped
  --names <mode>       When one side uses what the other renamed or moved:
                       repair (default), check (conflict instead) or off
  --accept             Apply the suggestions, such as keeping both sides' new
                       lines; commits only if --check passes
  --check <command>    Run this on a result that is not Git's own, and commit
                       only if it passes
  --review             Stop before committing a result that is not Git's own
  The other options of git merge work too: -m, --squash, --ff-only, --edit, -S,
  -X ours, --no-verify, --autostash and so on.

After a stop, ours or Git's own:
  --status             List the conflicts that are left, with their suggestions
  -i, --interactive    Go through them one by one
  --take <choice>      Settle the conflict at <path>:<line>, or all in <path>
  --verify             Check the resolution in the index, or in merge commits,
                       for markers, syntax errors, dropped changes, stale names
                       and duplicates

With no working tree:
  --forecast           Say how each branch merges, and which pairs collide.
                       A branch may be a pattern, such as 'origin/pr/*'
  --onto <branch>      The target of the forecast (default HEAD)
  --worktrees          Count each worktree's uncommitted work
  --format github      Print annotations, for --forecast and --verify
  --merge-tree         Merge two commits, and print what git merge-tree prints.
                       Takes its --merge-base, -z, --name-only, --no-messages

Output:
  -v, --verbose        List every move, repair and conflict
  -q, --quiet          Print no summary
  --json               Print one JSON document on stdout
  --report <file>      Write an HTML page of the merge
  --log-level <level>  Log on stderr: error, warn, info, debug or trace;
                       debug shows each match and migration

With no repository:
  --paths              Merge three files or three folders
  -o, --output <path>  Where to write the result; may be <ours>
  --name <path>        The file's real name, if the three are temporary copies
  --marker-size <n>    The length of conflict markers (default 7)
  --conflict-style <style>
                       merge (default), diff3 or zdiff3

Tuning (rarely needed):
  --match-threshold <share>
                       The least share of its files that a move must be, such
                       as 10% or 0.1; bare digits are decimals, so 05 is 5%
                       (default ${matchThreshold})
  --minimum-match-size <n>
                       The fewest tokens in a move (default ${minimumMatchSize})
  --minimum-ambiguous-match-size <n>
                       The same, for text that is repeated (default ${minimumAmbiguousMatchSize})
  --ambiguous-matches-threshold <n>
                       Text found in more places is not followed (default ${ambiguousMatchesThreshold})

Other:
  --languages          List the languages and formats that are known
  --completion         Print a completion script for bash or zsh
  --version            Print the version
  -h, --help           Print this help

Examples:
  kinetic-merge feature                            Merge the branch feature
  kinetic-merge --dry-run --report m.html feature  See what that would do
  kinetic-merge --check "npm test" feature         Commit only if tests pass
  git rebase main || kinetic-merge --resolve       Settle what Git could not
  git rebase -s kinetic main                       Rebase with the same engine
  kinetic-merge --paths old mine yours -o mine     Merge folders

Exit codes: 0 merged, 1 conflicts, 2 wrong command line, 3 refused or failed
with nothing changed.
`;
