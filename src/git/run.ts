/** The one way to call Git: exact bytes in and out, real exit codes, and the caller's environment. */

import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import type { Duplex } from "node:stream";
import { simpleGit } from "simple-git";
import { decodeName, encodeName } from "../text/byte-names.js";
import { lazy } from "../text/collections.js";
import { ObjectCache } from "./object-cache.js";

const MINIMUM_GIT = "2.38";

/** Git failed, or the repository is in no state to merge. The message is for the user. */
export class GitFailure extends Error {}

/** A signal ended a call, perhaps before it could remove its lock files. */
export class GitKilled extends GitFailure {}

export class Interrupted extends GitFailure {
  constructor() {
    super("interrupted");
  }
}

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
  /** The call runs the user's programs, which may leave a process behind that holds its output open. */
  readonly runsDrivers?: boolean;
  /** A variable of the environment that the call is not to see. */
  readonly without?: string;
  /** The answer depends only on the objects that the arguments name. */
  readonly isRepeatable?: boolean;
}

export interface TerminalOptions {
  /** Put ahead of the PATH. */
  readonly searchFolder?: string;
  /** Keep stdout for the caller, and let Git write to stderr. */
  readonly reservesStdout?: boolean;
  /** Called with the function that passes a signal on to Git. */
  readonly onStart?: (forward: (signal: NodeJS.Signals) => void) => void;
  /** Called with our end of a socket, which Git and its children have as descriptor 3. */
  readonly onSocket?: (socket: Duplex) => void;
}

/** What Git wrote before it ended is read long before this. */
const DRAIN_MS = 250;

/** An empty input closes stdin, so that nothing which Git starts can wait on it. */
const NO_INPUT = Buffer.alloc(0);

/** The variables that have Git trace to a descriptor of the user's. In a process without it, that number is some other file. */
const isDescriptorTrace = (name: string): boolean =>
  name.startsWith("GIT_TRACE") && /^[3-9]$/.test(process.env[name] ?? "");
const descriptorsTraced = (): number[] =>
  Object.keys(process.env).flatMap((name) => (isDescriptorTrace(name) ? Number(process.env[name]) : []));

const SOCKET = 3;

export const isSocketFree = (): boolean => !descriptorsTraced().includes(SOCKET);

function isOpenForTrace(descriptor: number): boolean {
  try {
    return fs.writeSync(descriptor, "") === 0;
  } catch {
    return false;
  }
}

const gitMissing = (): GitFailure => new GitFailure(`cannot run git; Git ${MINIMUM_GIT} or later must be on the PATH`);

/** What holds for every call of one handle. */
interface Context {
  /** `key=value` settings. */
  readonly settings?: readonly string[];
  readonly objectCache?: ObjectCache;
  /** It runs in another worktree than the one that the environment may name. */
  readonly isElsewhere?: boolean;
}

const NAMES_A_WORKTREE = /^GIT_(?:DIR|WORK_TREE|INDEX_FILE|PREFIX|COMMON_DIR)$/;

export class Git {
  private readonly version = lazy(() => this.line(["--version"]));

  constructor(
    readonly directory: string,
    private readonly onCall?: (args: readonly string[]) => void,
    private readonly context: Context = {},
  ) {}

  get objectCache(): ObjectCache | undefined {
    return this.context.objectCache;
  }

  async call(args: readonly string[], options: CallOptions = {}): Promise<GitOutput> {
    const cache = options.isRepeatable ? this.objectCache : undefined;
    const key = args.join("\0");
    const known = cache?.get(key);
    if (known) return { code: 0, bytes: known, error: "" };
    const output = await this.run(args, options);
    cache?.add(key, output.bytes);
    return output;
  }

  private async run(args: readonly string[], options: CallOptions): Promise<GitOutput> {
    const { input, allow = [], runsDrivers } = options;
    const config = [...(this.context.settings ?? []), ...(options.config ?? [])];
    const isInherited = (name: string): boolean =>
      name !== options.without &&
      !isDescriptorTrace(name) &&
      !(this.context.isElsewhere && NAMES_A_WORKTREE.test(name));
    // A batch of nothing needs no process.
    if (input?.length === 0) return { code: 0, bytes: input, error: "" };
    this.onCall?.(args);
    let output: GitOutput | undefined;
    const git = simpleGit({
      baseDir: this.directory,
      config,
      allowConfig: config.map((setting) => setting.split("=")[0]),
      // These are the user's own settings, and Git hands a strategy its context through them.
      allowEnvironment: Object.keys(process.env).filter(isInherited),
      unsafe: { allowAbbreviatedOptions: true, allowUnsafeConfigEnvCount: true },
      completion: { onClose: true, onExit: runsDrivers ? DRAIN_MS : false },
      input: () => input ?? NO_INPUT,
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

  /** Runs on the user's terminal, which simple-git never shares. Gives the exit code, or undefined after a signal. */
  onTerminal(args: readonly string[], options: TerminalOptions = {}): Promise<number | undefined> {
    const name = Object.keys(process.env).find((key) => key.toUpperCase() === "PATH") ?? "PATH";
    const search = [options.searchFolder, process.env[name], path.dirname(process.execPath)].filter(Boolean);
    const traced = descriptorsTraced();
    const further = Array.from({ length: Math.max(SOCKET, ...traced) - 2 }, (_, at) => at + 3).map((descriptor) =>
      traced.includes(descriptor) && isOpenForTrace(descriptor)
        ? descriptor
        : descriptor === SOCKET && options.onSocket
          ? "pipe"
          : "ignore",
    );
    const child = spawn("git", args, {
      cwd: this.directory,
      stdio: ["inherit", options.reservesStdout ? 2 : "inherit", "inherit", ...further],
      env: { ...process.env, [name]: search.join(path.delimiter) },
    });
    // Windows sends Ctrl-C to Git itself, and `kill` there would end it with no chance to clean up.
    if (process.platform !== "win32") options.onStart?.((signal) => child.kill(signal));
    if (child.stdio?.[SOCKET]) options.onSocket?.(child.stdio[SOCKET] as Duplex);
    return new Promise((resolve, reject) => {
      child.on("error", () => reject(gitMissing()));
      child.on("exit", (code) => resolve(code ?? undefined));
    });
  }

  within(folder: string, onCall = this.onCall): Git {
    return new Git(path.resolve(this.directory, folder), onCall, this.context);
  }

  inWorktree(folder: string): Git {
    return new Git(folder, this.onCall, { ...this.context, isElsewhere: true });
  }

  withSettings(settings: readonly string[]): Git {
    return new Git(this.directory, this.onCall, { ...this.context, settings });
  }

  withObjectCache(): Git {
    return new Git(this.directory, this.onCall, { ...this.context, objectCache: new ObjectCache() });
  }

  /** Whether Git is of this version, such as `2.43`, or later. */
  async isAtLeast(version: string): Promise<boolean> {
    const [found, needed] = [await this.version(), version].map((text) => {
      const [major, minor] = /(\d+)\.(\d+)/.exec(text)?.slice(1).map(Number) ?? [];
      return major * 1000 + minor;
    });
    return !(found < needed);
  }

  async checkVersion(): Promise<void> {
    if (!(await this.isAtLeast(MINIMUM_GIT)))
      throw new GitFailure(`Git ${MINIMUM_GIT} or later is needed, but this is ${await this.version()}`);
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
const KILLED = 137;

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
