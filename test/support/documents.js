import { installedGrammars } from "../../src/grammars/installed.ts";
import { Documents } from "../../src/syntax/documents.ts";

export const plainDocument = (text) => new Documents(installedGrammars).of("plain", text);
