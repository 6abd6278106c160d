/** Some things only one file of a folder may have: a package's top-level name, a migration's number, the last place in a history. */
import type { Span } from "../../text/span.js";
import type { Document } from "../document.js";

export interface ClaimingFile {
  readonly path: string;
  /** An unchanged file may have to be read for it. */
  readonly document: () => Document;
}

export interface Claim {
  readonly path: string;
  /** Files with one holder count as one, as the two halves of a migration do. The default is the path. */
  readonly holder?: string;
  readonly kind: "declaration" | "version" | "name" | "last place";
  /** As it is shown. */
  readonly value: string;
  /** Two claims are rivals if these are equal. */
  readonly key: string;
  /** The code that makes it. The default is the whole file. */
  readonly span?: Span;
  /** False if its folder or its text may set it apart. */
  readonly isCertain: boolean;
}

export interface ClaimRule {
  /** The folder within which a file's claims count, if it can have any. */
  scopeOf(path: string, document: Document | undefined): string | undefined;
  /** Set if the claims of a file depend on the others in its scope: on their paths, or on their texts too. */
  readonly reads?: "paths" | "texts";
  /** The claims of one version's files. `oldPaths` are those of the scope in the base. */
  claimsOf(files: readonly ClaimingFile[], oldPaths: readonly string[]): Claim[];
  /** The files that depend on one that is not among them, with its name. */
  readonly danglingIn?: (files: readonly ClaimingFile[]) => { readonly path: string; readonly name: string }[];
}
