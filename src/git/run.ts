/** The one wrapper around simple-git: exact bytes in and out, real exit codes, and the caller's environment. */
import path from "node:path";

import { decodeName, encodeName } from "../text/byte-names.js";

export const MINIMUM_GIT = "2.38";

/** Git failed, or the repository is in no state to merge. The message is for the user. */
export class GitFailure extends Error {}

/** A signal ended a call, perhaps before it could remove its lock files. */
export class GitKilled extends GitFailure {}

export interface GitOutput {
  readonly code: number;
  readonly bytes: Buffer;
  readonly error: string;
}

export interface CallOptions {
  readonly input?: Buffer;
  /** Exit codes that are answers, not failures. */
  readonly allow?: readonly number[];
  /** `key=value` settings for this call. */
  readonly config?: readonly string[];
}

export const gitMissing = (): GitFailure =>
  new GitFailure(`cannot run git; Git ${MINIMUM_GIT} or later must be on the PATH`);

export class Git {
  constructor(
    readonly directory: string,
    private readonly onCall?: (args: readonly string[]) => void,
  ) {}

  async call(args: readonly string[], { input, allow = [], config = [] }: CallOptions = {}): Promise<GitOutput> {
    // simple-git leaves stdin open when there is nothing to write, and the command would wait for ever.
    if (input?.length === 0) return { code: 0, bytes: input, error: "" };
    this.onCall?.(args);
    const { simpleGit } = await import("simple-git");
    let output: GitOutput | undefined;
    const git = simpleGit({
      baseDir: this.directory,
      config: [...config],
      allowConfig: config.map((setting) => setting.split("=")[0]),
      // These are the user's own settings, and Git hands a strategy its context through them.
      allowEnvironment: Object.keys(process.env),
      unsafe: { allowAbbreviatedOptions: true, allowUnsafeConfigEnvCount: true },
      completion: { onClose: true, onExit: false },
      input: () => input,
      errors: (error, { exitCode, stdOut, stdErr }) => {
        if (exitCode === NEVER_STARTED) return error;
        // Emptying the list spares simple-git decoding all of it as text.
        output = {
          code: exitCode ?? KILLED,
          bytes: Buffer.concat(stdOut.splice(0)),
          error: Buffer.concat(stdErr).toString().trim(),
        };
        return undefined;
      },
    });
    // simple-git waits 50 ms after a command that printed nothing. An empty chunk counts as output.
    git.outputHandler((_command, _stdout, stderr) => stderr.once("end", () => stderr.emit("data", Buffer.alloc(0))));
    await git.raw([...args]);
    if (!output || output.code < 0) throw gitMissing();
    if (output.code !== 0 && !allow.includes(output.code)) throw failureOf(args, output);
    return output;
  }

  within(folder: string): Git {
    return new Git(path.join(this.directory, folder), this.onCall);
  }

  /** The output as one line of text. */
  async line(args: readonly string[], options?: CallOptions): Promise<string> {
    return decodeName((await this.call(args, options)).bytes).replace(/\r?\n$/, "");
  }

  /** The output's NUL-terminated fields. */
  async fields(args: readonly string[], options?: CallOptions): Promise<string[]> {
    return splitFields((await this.call(args, options)).bytes);
  }
}

/** simple-git's code for a call that its own checks refused. */
const NEVER_STARTED = 9901;
/** Stands for the exit code of a call that a signal ended, and so has none. */
export const KILLED = 137;

export function failureOf(args: readonly string[], { code, error }: GitOutput): GitFailure {
  const command = args.find((arg) => !arg.startsWith("-")) ?? args[0];
  const said = error.replace(/^(?:fatal|error): /gm, "");
  if (code === KILLED) return new GitKilled(`git ${command}: ${said || "killed by a signal"}`);
  return new GitFailure(`git ${command}: ${said || `exit ${code}`}`);
}

export function splitFields(bytes: Buffer): string[] {
  const fields: string[] = [];
  for (let at = 0, end = bytes.indexOf(0); end >= 0; at = end + 1, end = bytes.indexOf(0, at))
    fields.push(decodeName(bytes.subarray(at, end)));
  return fields;
}

export const joinFields = (fields: Iterable<string>): Buffer =>
  Buffer.concat(Array.from(fields, (field) => encodeName(`${field}\0`)));

/** `line` is what `git --version` printed. */
export function checkVersionLine(line: string): void {
  const [major, minor] = /(\d+)\.(\d+)/.exec(line)?.slice(1).map(Number) ?? [];
  const [neededMajor, neededMinor] = MINIMUM_GIT.split(".").map(Number);
  if (major < neededMajor || (major === neededMajor && minor < neededMinor)) {
    throw new GitFailure(`Git ${MINIMUM_GIT} or later is needed, but this is ${line.trim()}`);
  }
}
